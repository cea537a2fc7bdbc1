/** Starts the built desktop app (`npm run build`) on the stand-in, with the real service behind it. */
import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import { createRequire, Module } from 'node:module';
import { fileURLToPath } from 'node:url';
import { runInNewContext } from 'node:vm';
import { vi } from 'vitest';
import type { Endpoint } from '../../src/core/api.ts';
import { ElectronStandIn, type Frame, type Machine, type Window } from './electron-stand-in.ts';

const MAIN_BUNDLE = fileURLToPath(new URL('../../out/main/index.js', import.meta.url));

export interface Desktop {
  electron: ElectronStandIn;
  window: Window;
  /** What the page finds as `window.fosam`. */
  fosam: Endpoint;
  /** Closes the window, or quits a relay that outlives it, and gives the exit status. */
  quit(): Promise<number>;
}

export async function launch(args: string[], machine: Machine = {}): Promise<Desktop> {
  const { electron, exited, shown } = await runMain(args, machine);
  const window = await Promise.race([shown, exited]);
  if (typeof window === 'number') throw new Error(`The app exited: ${electron.errors}`);
  return {
    electron,
    window,
    fosam: runPreload(electron, window, window.webContents.mainFrame).fosam as Endpoint,
    quit(): Promise<number> {
      window.close();
      if (window.isDestroyed()) electron.app.emit('window-all-closed');
      else electron.app.quit();
      return exited;
    },
  };
}

export async function runMain(
  args: string[],
  machine: Machine = {},
): Promise<{ electron: ElectronStandIn; exited: Promise<number>; shown: Promise<Window> }> {
  const electron = new ElectronStandIn(machine);
  const exited = once(electron, 'exit').then(([status]) => status);
  const shown = once(electron, 'shown').then(([window]) => window);

  vi.resetModules();
  vi.doMock('electron', () => electron.main);
  // Node itself loads electron-store, past Vitest's mocks, and the real package would start a download.
  const require = createRequire(import.meta.url);
  const id = require.resolve('electron');
  require.cache[id] = Object.assign(new Module(id), { exports: electron.main, loaded: true });

  const { argv } = process;
  process.argv = ['electron', '.', ...args];
  try {
    await import(MAIN_BUNDLE);
  } finally {
    process.argv = argv;
  }
  return { electron, exited, shown };
}

/** Runs the window's preload as a sandbox does: a plain script that can require nothing but Electron. */
export function runPreload(electron: ElectronStandIn, window: Window, frame: Frame): Record<string, unknown> {
  const page: Record<string, unknown> = {};
  runInNewContext(readFileSync(window.options.webPreferences?.preload ?? '', 'utf8'), {
    require(name: string): unknown {
      if (name !== 'electron') throw new Error(`A sandboxed preload cannot require ${name}.`);
      return electron.renderer(frame, page);
    },
  });
  return page;
}
