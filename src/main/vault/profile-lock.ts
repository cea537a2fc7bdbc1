/**
 * One process a profile. Each claimant leaves an empty file that names it, then looks for a living rival:
 * of two that start together at most one gets in, and a crash leaves nothing that has to time out.
 */
import {
  closeSync,
  existsSync,
  fstatSync,
  mkdirSync,
  openSync,
  readdirSync,
  readFileSync,
  rmSync,
} from 'node:fs';
import { uptime } from 'node:os';
import { join } from 'node:path';
import { Refusal } from '../../core/util/refusal.ts';
import { errorCode, explainDiskError } from './files.ts';

export const LOCK_PATTERN = /^lock\.(\d+)\.(\w+)$/;

export interface ProfileLock {
  /** A wipe by another process lengthens the lock file before removing it, which merely losing it does not. */
  wiped(): boolean;
  release(): void;
}

export function lockProfile(folder: string): ProfileLock {
  const name = `lock.${process.pid}.${startOf(process.pid) ?? Math.floor(uptime())}`;
  const path = join(folder, name);
  let lock: ProfileLock | undefined;
  try {
    mkdirSync(folder, { recursive: true, mode: 0o700 });
    if (process.platform === 'linux' && existsSync(path)) throw inUse(process.pid);
    lock = hold(path);
    for (const other of readdirSync(folder)) {
      const [, pid, mark] = LOCK_PATTERN.exec(other) ?? [];
      if (!pid || !mark || other === name) continue;
      if (isAlive(Number(pid), mark)) throw inUse(Number(pid));
      rmSync(join(folder, other), { force: true });
    }
    return lock;
  } catch (error) {
    lock?.release();
    throw explainDiskError(error, folder);
  }
}

function hold(path: string): ProfileLock {
  const file = openSync(path, 'w', 0o600);
  return {
    wiped: () => fstatSync(file).size > 0,
    release: () => {
      closeSync(file);
      rmSync(path, { force: true });
    },
  };
}

function inUse(pid: number): Refusal {
  return new Refusal('profileInUse', `The profile is in use by another FoSAM (process ${pid}).`);
}

/** Process ids are reused, so the mark must match too. Off Linux it is the uptime, which a reboot resets. */
function isAlive(pid: number, mark: string): boolean {
  if (process.platform === 'linux') return startOf(pid) === mark;
  if (Number(mark) > uptime()) return false;
  try {
    return process.kill(pid, 0);
  } catch (error) {
    return errorCode(error) === 'EPERM';
  }
}

/** The boot and the moment in which a running process started; see proc_pid_stat(5). */
function startOf(pid: number): string | undefined {
  try {
    const stat = readFileSync(`/proc/${pid}/stat`, 'utf8');
    const [state, ...fields] = stat.slice(stat.lastIndexOf(')') + 2).split(' ');
    const boot = readFileSync('/proc/sys/kernel/random/boot_id', 'utf8').slice(0, 8);
    return state === 'Z' ? undefined : `${boot}_${fields[18]}`;
  } catch {
    return undefined;
  }
}
