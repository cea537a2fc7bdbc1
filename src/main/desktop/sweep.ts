/** Removes a folder that another part of this program keeps writing to, and keeps it removed. */
import { spawn } from 'node:child_process';
import { rmdirSync, rmSync } from 'node:fs';
import { dirname } from 'node:path';

/** Each reads its input to the end, which comes when this process has gone, and lets its helpers go too. */
const SH = 'cat; sleep 1; rm -rf -- "$SWEPT"; rmdir -- "$PARENT"';
const POWERSHELL =
  '[Console]::In.ReadToEnd(); Start-Sleep 1; Remove-Item -LiteralPath $env:SWEPT -Recurse -Force; ' +
  '[IO.Directory]::Delete($env:PARENT)';

/** The parent goes too, if nothing else is in it. */
export function sweep(folder: string): void {
  try {
    rmSync(folder, { recursive: true, force: true });
    rmdirSync(dirname(folder));
  } catch {
    // The parent is in use or already gone, or a file is open and must wait for `sweepAfterExit`.
  }
}

/** For what is written during shutdown, after the last line of ours has run. */
export function sweepAfterExit(folder: string): void {
  const [shell, ...args] =
    process.platform === 'win32'
      ? ['powershell.exe', '-NoProfile', '-Command', POWERSHELL]
      : ['/bin/sh', '-c', SH];
  spawn(shell, args, {
    env: { ...process.env, SWEPT: folder, PARENT: dirname(folder) },
    stdio: ['pipe', 'ignore', 'ignore'],
    detached: true,
    windowsHide: true,
  })
    .on('error', () => undefined)
    .unref();
}
