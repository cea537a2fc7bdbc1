/** Chromium's sandbox, wherever the system allows one. */
import { app } from 'electron';

const WARNING =
  'fosam: The window runs without its sandbox (--no-sandbox). The deb package has one where the AppImage has none.\n';

/**
 * The AppImage's launcher adds the switch where user namespaces are refused, as on Ubuntu 24.04. `enableSandbox`
 * would take it off again, and no page could start. The page has no Node.js either way.
 */
export function setupSandbox(): void {
  if (app.commandLine.hasSwitch('no-sandbox')) process.stderr.write(WARNING);
  else app.enableSandbox();
}
