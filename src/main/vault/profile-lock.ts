/**
 * One process a profile. Each claimant leaves a file that names it, then looks for a living rival: of two that
 * start together at most one gets in, and a crash leaves nothing that has to time out.
 *
 * A claim that holds `LOCKED` lives as long as the system's lock on it. An empty one, from a FoSAM or a machine
 * without such locks, lives as long as the process in its name. That name is all that such a FoSAM reads.
 */
import {
  closeSync,
  fdatasyncSync,
  fstatSync,
  lstatSync,
  mkdirSync,
  openSync,
  readdirSync,
  readFileSync,
  rmSync,
  statSync,
  writeSync,
} from 'node:fs';
import { uptime } from 'node:os';
import { join } from 'node:path';
import { Refusal } from '../../core/util/refusal.ts';
import { tryLock } from './file-lock.ts';
import { errorCode, explainDiskError } from './files.ts';

const CLAIM_NAME = /^lock\.(\d+)\.((?:[0-9a-f]{8}_)?\d+)$/;
const LOCKED = 'FoSAM lock 2\n';
/** A wipe gives each claim this length before removing it, which merely losing the file does not. */
export const WIPED_CLAIM_BYTES = 1;

export interface ProfileLock {
  /** Whether another process has wiped the profile. */
  wiped(): boolean;
  release(): void;
}

interface Claim {
  name: string;
  pid: number;
  mark: string;
  locked: boolean;
}

export function lockProfile(folder: string): ProfileLock {
  const name = `lock.${process.pid}.${startOf(process.pid) ?? Math.floor(uptime())}`;
  let lock: ProfileLock | undefined;
  try {
    mkdirSync(folder, { recursive: true, mode: 0o700 });
    // Our own name is taken if this process has the profile open already, or the one that it was copied from.
    for (const claim of claimsIn(folder)) if (claim.name === name) dismiss(folder, claim);
    lock = hold(join(folder, name));
    for (const claim of claimsIn(folder)) if (claim.name !== name) dismiss(folder, claim);
    return lock;
  } catch (error) {
    lock?.release();
    throw explainDiskError(error, folder);
  }
}

export function claimsIn(folder: string): Claim[] {
  return readdirSync(folder).flatMap((name) => {
    const [, pid, mark] = CLAIM_NAME.exec(name) ?? [];
    if (!pid || !mark) return [];
    const stats = lstatSync(join(folder, name), { throwIfNoEntry: false });
    if (!stats?.isFile() || ![0, WIPED_CLAIM_BYTES, LOCKED.length].includes(stats.size)) return [];
    return [{ name, pid: Number(pid), mark, locked: stats.size === LOCKED.length }];
  });
}

function hold(path: string): ProfileLock {
  const file = openSync(path, 'ax+', 0o600);
  let length = 0;
  try {
    if (tryLock(file, 'exclusive') === 'locked') length = writeSync(file, LOCKED);
    fdatasyncSync(file);
  } catch {
    // On a full disk the claim stays empty, and the profile must still open to erase its keys.
  }
  return {
    wiped: () => fstatSync(file).size !== length,
    release: () => {
      closeSync(file);
      rmSync(path, { force: true });
    },
  };
}

/** Removes a dead claim, and refuses to go on past a living one. */
function dismiss(folder: string, claim: Claim): void {
  const path = join(folder, claim.name);
  if ((claim.locked ? isLocked(path) : undefined) ?? isClaimantAlive(path, claim)) {
    throw new Refusal('profileInUse', `The profile is in use by another FoSAM (process ${claim.pid}).`);
  }
  rmSync(path, { force: true });
}

/** Undefined if the system cannot say. */
function isLocked(path: string): boolean | undefined {
  let file: number;
  try {
    file = openSync(path, 'r');
  } catch (error) {
    return errorCode(error) === 'ENOENT' ? false : undefined;
  }
  const outcome = tryLock(file, 'shared');
  closeSync(file);
  return outcome === 'unsupported' ? undefined : outcome === 'busy';
}

/** Process ids are reused, so the mark must match too. Off Linux it is the uptime, which a reboot resets. */
function isClaimantAlive(path: string, { pid, mark }: Claim): boolean {
  if (process.platform === 'linux') return startOf(pid) === mark && mayHaveOpen(pid, path);
  if (pid === process.pid || Number(mark) > uptime()) return false;
  try {
    return process.kill(pid, 0);
  } catch (error) {
    return errorCode(error) === 'EPERM';
  }
}

/** A claimant keeps its file open, and so tells it from a copy; see proc_pid_fd(5). */
function mayHaveOpen(pid: number, path: string): boolean {
  try {
    const claim = statSync(path, { bigint: true });
    return readdirSync(`/proc/${pid}/fd`).some((descriptor) => {
      const open = statSync(`/proc/${pid}/fd/${descriptor}`, { bigint: true, throwIfNoEntry: false });
      return open?.ino === claim.ino && open.dev === claim.dev;
    });
  } catch (error) {
    return errorCode(error) !== 'ENOENT';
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
