/** A fresh profile and home for each test, and the apps that it opens there. */
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterEach, beforeEach, vi } from 'vitest';
import type { Machine } from './electron-stand-in.ts';
import { type Desktop, launch } from './launch.ts';

export const PATIENTLY = { timeout: 60_000 };

interface Desk {
  scratch: string;
  profile: string;
  open(args?: string[], machine?: Machine): Promise<Desktop>;
}

export function atDesk(): Desk {
  const running: Desktop[] = [];
  const desk: Desk = {
    scratch: '',
    profile: '',
    async open(args = [], machine = {}) {
      const desktop = await launch(['--profile', desk.profile, '--no-ble', ...args], machine);
      running.push(desktop);
      return desktop;
    },
  };

  beforeEach(() => {
    desk.scratch = mkdtempSync(join(tmpdir(), 'fosam-desktop-'));
    desk.profile = join(desk.scratch, 'profile');
    vi.stubEnv('XDG_CONFIG_HOME', desk.scratch);
  });

  afterEach(async () => {
    vi.restoreAllMocks();
    for (const desktop of running.splice(0)) await desktop.quit();
    vi.unstubAllEnvs();
    rmSync(desk.scratch, { recursive: true });
  });

  return desk;
}
