/** A lock on an open file, which the system releases when the process ends in any way, and no copy inherits. */
import { createRequire } from 'node:module';

/** Held at 1.5: from 1.6 its binaries need Node-API 10, and loading one crashes Node 20. */
interface Library {
  tryLock(file: number, offset: number, length: number, options: { shared: boolean }): boolean;
}

/** Windows keeps readers out of what is locked, so there it is a byte far past the end. macOS locks whole files. */
const [OFFSET, LENGTH] = process.platform === 'win32' ? [2 ** 30, 1] : [0, 0];

/** `unsupported`: the library has no binary for this machine, or the file system has no locks. */
export function tryLock(file: number, kind: 'exclusive' | 'shared'): 'locked' | 'busy' | 'unsupported' {
  try {
    const library: Library = createRequire(import.meta.url)('fs-native-extensions');
    return library.tryLock(file, OFFSET, LENGTH, { shared: kind === 'shared' }) ? 'locked' : 'busy';
  } catch {
    return 'unsupported';
  }
}
