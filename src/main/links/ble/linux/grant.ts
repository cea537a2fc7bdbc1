/** Installs fosam-hci. It is built as the user; only the copy and `setcap` run as root. */
import { spawn } from 'node:child_process';
import { copyFileSync, existsSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { Refusal } from '../../../../core/util/refusal.ts';
import { SYSTEM } from '../sources.ts';
import { besideBundle } from '../spawn.ts';
import source from './fosam-hci.c?raw';
import HARDENING from './hardening.json';
import { LOCAL_HELPER } from './helper.ts';

/** Root owns it, so that nobody can change it, and only the user's group may run it. */
const INSTALL =
  'PATH=/usr/sbin:/usr/bin:/sbin:/bin; install -D -o 0 -g "$1" -m 0750 "$2" "$3" && setcap cap_net_admin=ep "$3"';

export async function grantBluetooth(elevate: 'sudo' | 'pkexec'): Promise<void> {
  if (SYSTEM !== 'linux') throw new Refusal('notLinux', 'Only Linux needs a helper for Bluetooth.');
  const folder = mkdtempSync(join(tmpdir(), 'fosam-hci-'));
  try {
    const group = process.env.SUDO_GID ?? String(process.getgid?.());
    const install = ['/bin/sh', '-c', INSTALL, 'sh', group, await build(folder), LOCAL_HELPER];
    if (!(await succeeds(process.getuid?.() === 0 ? install : [elevate, ...install]))) {
      throw new Refusal(
        'notGranted',
        `The Bluetooth helper was not installed: that takes an administrator's password, ${elevate} and setcap.`,
      );
    }
  } finally {
    rmSync(folder, { recursive: true, force: true });
  }
}

async function build(folder: string): Promise<string> {
  const program = join(folder, 'fosam-hci');
  const shipped = besideBundle('fosam-hci');
  if (existsSync(shipped)) {
    // Root can read neither inside an archive nor from the user's own mounts.
    copyFileSync(shipped, program);
    return program;
  }
  writeFileSync(`${program}.c`, source);
  if (await succeeds(['cc', ...HARDENING, '-o', program, `${program}.c`])) return program;
  throw new Refusal('noCompiler', 'Building the Bluetooth helper takes a C compiler: install gcc.');
}

function succeeds([program = '', ...args]: string[]): Promise<boolean> {
  return new Promise((resolve) => {
    // sudo asks on the terminal itself, whatever its standard streams are.
    const child = spawn(program, args, { stdio: 'ignore' });
    child.on('error', () => resolve(false)).on('close', (status) => resolve(status === 0));
  });
}
