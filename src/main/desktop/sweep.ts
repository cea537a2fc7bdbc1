/** Removes a folder that another part of this program keeps writing to, and keeps it removed. */
import { spawn, spawnSync } from 'node:child_process';
import { rmdirSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, win32 } from 'node:path';

/** Each waits for this process to go, and lets its helpers go too. The shell sees that as the end of its input. */
const SH = 'cat; sleep 1; rm -rf -- "$SWEPT"; rmdir -- "$PARENT"';
const POWERSHELL =
  'Wait-Process -Id $env:SWEEPER_OF; ' +
  'for ($i = 0; $i -lt 10; $i++) { Start-Sleep 1; Remove-Item -LiteralPath $env:SWEPT -Recurse -Force; ' +
  'if (-not (Test-Path -LiteralPath $env:SWEPT)) { break } }; [IO.Directory]::Delete($env:PARENT)';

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
  const env = { ...process.env, SWEPT: folder, PARENT: dirname(folder), SWEEPER_OF: String(process.pid) };
  if (process.platform !== 'win32') {
    spawn('/bin/sh', ['-c', SH], { env, stdio: ['pipe', 'ignore', 'ignore'], detached: true })
      .on('error', () => undefined)
      .unref();
    return;
  }
  // A detached PowerShell has no console, and exits without running its script (nodejs/node#51018). An attached
  // one ends with this process. One that cmd.exe starts shares its hidden console, and outlives both.
  const powershell = windowsProgram('WindowsPowerShell\\v1.0\\powershell.exe');
  const command = `start "" /b "${powershell}" -NoProfile -NonInteractive -Command "${POWERSHELL}"`;
  spawnSync(windowsProgram('cmd.exe'), ['/d', '/s', '/c', `"${command}"`], {
    env,
    // Windows removes no folder that is some process's working directory.
    cwd: tmpdir(),
    stdio: 'ignore',
    windowsHide: true,
    windowsVerbatimArguments: true,
  });
}

/** By its whole path: Windows would look in the working directory first, which may be a USB stick. */
export function windowsProgram(name: string): string {
  return win32.join(process.env.SystemRoot ?? 'C:\\Windows', 'System32', name);
}
