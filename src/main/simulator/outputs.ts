/** The files that a sweep writes. */
import { accessSync, constants, existsSync, realpathSync, statSync, writeFileSync } from 'node:fs';
import { dirname, resolve } from 'node:path';
import { Refusal } from '../../core/util/refusal.ts';

const CAUSES: Record<string, string> = {
  ENOENT: 'its folder does not exist',
  ENOTDIR: 'its folder does not exist',
  EACCES: 'permission is denied',
  EROFS: 'the disk is read-only',
  ENOSPC: 'the disk is full',
};

/** Call before the runs: hours of work must not be lost to a mistyped folder, nor a trace to a report. */
export function checkOutputs(outputs: string[], trace: string | undefined): void {
  const taken = new Set(trace === undefined ? [] : [identity(trace)]);
  for (const path of outputs) {
    if (taken.has(identity(path))) throw cannotWrite(path, 'it is also the trace or the other report');
    taken.add(identity(path));
    if (existsSync(path) && statSync(path).isDirectory()) throw cannotWrite(path, 'it is a folder');
    attempt(path, () => accessSync(existsSync(path) ? path : dirname(path), constants.W_OK));
  }
}

export function writeOutput(path: string, text: string): void {
  attempt(path, () => writeFileSync(path, text));
}

function identity(path: string): string {
  return existsSync(path) ? realpathSync(path) : resolve(path);
}

function attempt(path: string, work: () => void): void {
  try {
    work();
  } catch (error) {
    const { code = '', message } = error as NodeJS.ErrnoException;
    throw cannotWrite(path, CAUSES[code] ?? message);
  }
}

function cannotWrite(path: string, cause: string): Refusal {
  return new Refusal('cannotWrite', `${path} cannot be written: ${cause}.`);
}
