/** The built app on real Electron: what no stand-in can show. */
import { once } from 'node:events';
import { mkdtempSync, rmSync } from 'node:fs';
import { createServer } from 'node:http';
import type { AddressInfo } from 'node:net';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { _electron, type ElectronApplication, expect, type Page, test } from '@playwright/test';
import { desktopObstacle, installedElectron } from '../../scripts/lib/electron.mjs';
import { ROOT } from '../../scripts/lib/run.mjs';

const executablePath = installedElectron();
const obstacle = executablePath
  ? desktopObstacle()
  : 'The Electron binary is missing ("npx install-electron")';

test.describe(obstacle ? `Electron [${obstacle}]` : 'Electron', () => {
  test.skip(obstacle !== undefined && !process.env.FOSAM_REQUIRE_ELECTRON, obstacle);

  let profile: string;
  let app: ElectronApplication;
  let page: Page;

  async function launch(): Promise<void> {
    app = await _electron.launch({
      // Without a path, Playwright would load the electron package, which downloads what it lacks.
      executablePath,
      args: [ROOT, `--profile=${profile}`, '--use-mock-keychain', '--password-store=basic'],
      chromiumSandbox: true,
    });
    page = await app.firstWindow();
    await page.waitForURL('fosam-app://window/');
  }

  test.beforeEach(async () => {
    profile = mkdtempSync(join(tmpdir(), 'fosam-electron-'));
    await launch();
  });

  test.afterEach(async () => {
    await app.close();
    rmSync(profile, { recursive: true, maxRetries: 5 });
  });

  test('first run makes an identity that is there after a restart', async () => {
    const readProfile = (): Promise<unknown> => page.evaluate("fosam.call({ command: 'profile' })");
    await page.getByRole('textbox').first().fill('Mina');
    await page.keyboard.press('Enter');
    await expect
      .poll(readProfile, { timeout: 60_000 })
      .toMatchObject({ value: { phase: 'open', name: 'Mina' } });

    const before = await readProfile();
    await app.close();
    await launch();
    expect(await readProfile()).toEqual(before);
  });

  test('the page has the bridge and nothing of Node', async () => {
    expect(await page.evaluate('Object.keys(fosam).sort()')).toEqual(['call', 'subscribe']);
    expect(await page.evaluate('[typeof require, typeof process]')).toEqual(['undefined', 'undefined']);
    expect(await page.evaluate('Notification.requestPermission()')).toBe('granted');
    const location = "navigator.permissions.query({ name: 'geolocation' }).then(({ state }) => state)";
    expect(await page.evaluate(location)).toBe('denied');
  });

  test('neither the page nor its session reaches a server', async () => {
    let connections = 0;
    const server = createServer((_request, response) => response.end()).on('connection', () => connections++);
    await once(server.listen(0, '127.0.0.1').unref(), 'listening');
    const url = `http://127.0.0.1:${(server.address() as AddressInfo).port}/`;

    await expect(page.evaluate((target) => fetch(target, { mode: 'no-cors' }), url)).rejects.toThrow();
    await expect(
      app.evaluate(
        ({ BrowserWindow }, target) => BrowserWindow.getAllWindows()[0]?.webContents.session.fetch(target),
        url,
      ),
    ).rejects.toThrow('ERR_BLOCKED_BY_CLIENT');
    expect(await page.evaluate(`window.open('${url}') === null`)).toBe(true);

    server.close();
    expect(connections).toBe(0);
  });
});
