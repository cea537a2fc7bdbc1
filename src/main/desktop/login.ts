/** Starting a relay at login. The system's entry follows the setting, so a wipe takes it away too. */
import { createHash } from 'node:crypto';
import { mkdirSync, rmSync, writeFileSync } from 'node:fs';
import { homedir } from 'node:os';
import { dirname, join } from 'node:path';
import { app } from 'electron';
import type { FollowOutline } from './outline.ts';
import { showFailure } from './words.ts';

const AT_LOGIN = '--at-login';

/** macOS passes no arguments to a login item, but says so itself. */
export function startedAtLogin(args: string[]): boolean {
  return (
    args.includes(AT_LOGIN) || (process.platform === 'darwin' && app.getLoginItemSettings().wasOpenedAtLogin)
  );
}

/** `atLogin` shows that an entry exists, which it should not if the profile was wiped while FoSAM was closed. */
export function setupLogin(profile: string, atLogin: boolean, follow: FollowOutline): void {
  let registered: boolean | undefined = atLogin ? undefined : false;
  follow(({ phase, startAtLogin, language }) => {
    const wanted = phase === 'relay' && startAtLogin;
    if (wanted === registered) return;
    registered = wanted;
    try {
      register(profile, wanted);
    } catch (error) {
      showFailure('loginFailed', error, language);
    }
  });
}

function register(profile: string, wanted: boolean): void {
  // An AppImage is mounted at a new place in every run.
  const program = process.env.APPIMAGE ?? process.execPath;
  const args = [...(app.isPackaged ? [] : [app.getAppPath()]), `--profile=${profile}`, AT_LOGIN];
  // One entry a profile, so that two profiles do not undo each other's.
  const name = `fosam-${createHash('sha256').update(profile).digest('hex').slice(0, 8)}`;
  if (process.platform === 'linux') autostart(name, wanted ? [program, ...args] : null);
  // Electron quotes each argument itself, whatever its typings advise.
  else app.setLoginItemSettings({ openAtLogin: wanted, name, args });
}

/** Electron has no login items on Linux; desktops there follow the XDG autostart specification. */
function autostart(name: string, command: string[] | null): void {
  const file = join(
    process.env.XDG_CONFIG_HOME || join(homedir(), '.config'),
    'autostart',
    `${name}.desktop`,
  );
  rmSync(file, { force: true });
  if (!command) return;
  mkdirSync(dirname(file), { recursive: true });
  writeFileSync(
    file,
    `[Desktop Entry]\nType=Application\nName=FoSAM\nExec=${command.map(quote).join(' ')}\n`,
  );
}

/** An argument is escaped once for its quotes, and the result once more as a string of the file. */
function quote(argument: string): string {
  const quoted = `"${argument.replace(/["`$\\]/g, '\\$&').replaceAll('%', '%%')}"`;
  return quoted.replaceAll('\\', '\\\\').replaceAll('\n', '\\n');
}
