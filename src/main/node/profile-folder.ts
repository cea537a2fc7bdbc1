import { homedir } from 'node:os';
import { join } from 'node:path';

/** Where the app and the command line both keep the profile unless told otherwise. Never a roaming folder. */
export function defaultProfileFolder(): string {
  const { LOCALAPPDATA, XDG_CONFIG_HOME } = process.env;
  if (process.platform === 'win32') return join(LOCALAPPDATA || join(homedir(), 'AppData', 'Local'), 'FoSAM');
  if (process.platform === 'darwin') return join(homedir(), 'Library', 'Application Support', 'FoSAM');
  return join(XDG_CONFIG_HOME || join(homedir(), '.config'), 'fosam');
}
