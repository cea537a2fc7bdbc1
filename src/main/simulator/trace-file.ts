/** A trace on disk, or in memory, as the simulator reads it. */
import { closeSync, openSync, readSync, statSync } from 'node:fs';
import { basename } from 'node:path';
import { chunks } from '../../core/util/bytes.ts';
import { badTrace, type TraceFile } from '../../sim/trace/lines.ts';

const CHUNK_BYTES = 65_536;
const FAULTS: Record<string, string> = { ENOENT: 'does not exist', EACCES: 'may not be read' };

export function traceInMemory(name: string, bytes: Uint8Array): TraceFile {
  return { name, chunks: () => chunks(bytes, CHUNK_BYTES) };
}

export function traceOnDisk(path: string): TraceFile {
  const file: TraceFile = {
    name: basename(path),
    *chunks() {
      const descriptor = open(path, file);
      try {
        for (;;) {
          const chunk = new Uint8Array(CHUNK_BYTES);
          const length = readSync(descriptor, chunk);
          if (length === 0) return;
          yield chunk.subarray(0, length);
        }
      } finally {
        closeSync(descriptor);
      }
    },
  };
  return file;
}

function open(path: string, file: TraceFile): number {
  try {
    if (statSync(path).isFile()) return openSync(path, 'r');
  } catch (error) {
    const { code = '' } = error as NodeJS.ErrnoException;
    throw badTrace({ ...file, name: path }, FAULTS[code] ?? `could not be opened (${code})`);
  }
  throw badTrace(file, 'must be a file, not a folder or a pipe, because it is read more than once');
}
