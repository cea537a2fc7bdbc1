/**
 * Watches and delays the real disk. A test file opts in with
 *
 *   vi.mock('node:fs', async (original) => (await import('../support/disk.ts')).watchedFs(await original()));
 *
 * and the same for `node:fs/promises` and `watchedPromises`.
 */
import { basename } from 'node:path';

export const disk = {
  /** `[operation, file name]`, in the order in which they finished. */
  log: [],
  /** Awaited before each asynchronous operation, with the same two arguments. It may hold it up, or throw. */
  before: () => undefined,
  reset() {
    disk.log = [];
    disk.before = () => undefined;
  },
  /** Holds up the matching operations until `release`. `reached` resolves when the first one has come. */
  hold(matches) {
    const gate = {};
    gate.reached = new Promise((reach) => {
      const released = new Promise((release) => Object.assign(gate, { release }));
      disk.before = (operation, name) => {
        if (!matches(operation, name)) return;
        reach();
        return released;
      };
    });
    return gate;
  },
};

function watched(operation, path, work) {
  return async (...args) => {
    const name = basename(path ?? args[0]);
    await disk.before(operation, name);
    const result = await work(...args);
    disk.log.push([operation, name]);
    return result;
  };
}

export function watchedPromises(fs) {
  async function open(path, ...rest) {
    const file = await fs.open(path, ...rest);
    return Object.assign(file, {
      write: watched('write', path, file.write.bind(file)),
      datasync: watched('flush', path, file.datasync.bind(file)),
      sync: watched('flush', path, file.sync.bind(file)),
    });
  }
  return { ...fs, open, rm: watched('remove', null, fs.rm), rename: watched('rename', null, fs.rename) };
}

export function watchedFs(fs) {
  const names = new Map();
  const logged =
    (operation, work) =>
    (file, ...rest) => {
      const result = work(file, ...rest);
      disk.log.push([operation, names.get(file) ?? basename(String(file))]);
      return result;
    };
  return {
    ...fs,
    openSync(path, ...rest) {
      const file = fs.openSync(path, ...rest);
      names.set(file, basename(path));
      return file;
    },
    writeSync: logged('write', fs.writeSync),
    fdatasyncSync: logged('flush', fs.fdatasyncSync),
    renameSync: logged('rename', fs.renameSync),
  };
}
