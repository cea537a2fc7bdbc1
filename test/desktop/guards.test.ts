/** What the page, or anything that takes its place, cannot do. */
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import type * as Electron from 'electron';
import { afterAll, beforeAll, describe, expect, onTestFinished, test, vi } from 'vitest';
import { CHANNELS } from '../../src/main/desktop/channels.ts';
import { CONTENT_SECURITY_POLICY } from '../../src/main/web/window-files.ts';
import { Frame, partOf, prevents, type Session } from './electron-stand-in.ts';
import { type Desktop, launch, runPreload } from './launch.ts';

const PAGE = 'fosam-app://window/';
const FOREIGN_URLS = [
  'https://other.example/',
  'wss://other.example/',
  'http://127.0.0.1:8080/',
  'file:///notes.txt',
  'fosam-app://window.other.example/',
  `https://other.example/${PAGE}`,
];

const profile = mkdtempSync(join(tmpdir(), 'fosam-desktop-'));
let desktop: Desktop;

beforeAll(async () => {
  desktop = await launch(['--profile', profile]);
});

afterAll(async () => {
  await desktop.quit();
  rmSync(profile, { recursive: true });
});

describe('the window', () => {
  test('is sandboxed and isolated', () => {
    expect(desktop.electron.sandboxed).toBe(true);
    expect(desktop.window.options).toMatchObject({
      minWidth: 900,
      minHeight: 600,
      webPreferences: { sandbox: true, contextIsolation: true, nodeIntegration: false, spellcheck: false },
    });
  });

  test('keeps nothing on disk', () => {
    expect(desktop.window.session.partition).not.toMatch(/^persist:|^$/);
  });

  test('gets the page and its script under the policy, and no other file', async () => {
    const { session, webContents } = desktop.window;
    const page = await session.load(webContents.mainFrame.url);
    expect(page.headers.get('content-security-policy')).toBe(CONTENT_SECURITY_POLICY);

    const script = /<script[^>]* src="([^"]+)"/.exec(await page.text())?.[1];
    const response = await session.load(new URL(script ?? 'missing', PAGE).href);
    expect(response.headers.get('content-type')).toContain('text/javascript');
    expect((await session.load(`${PAGE}..%2fmain/index.js`)).status).toBe(404);
  });

  test('has a scheme with no privilege beyond those of https', () => {
    expect(desktop.electron.privileged).toEqual([
      { scheme: 'fosam-app', privileges: { standard: true, secure: true, supportFetchAPI: true } },
    ]);
  });

  test.each(['will-navigate', 'will-frame-navigate', 'will-redirect', 'will-attach-webview'])(
    'prevents %s',
    (name) => {
      expect(prevents(desktop.window.webContents, name)).toBe(true);
    },
  );

  test('opens no other window', () => {
    const details = partOf<Electron.HandlerDetails>({ url: PAGE });
    expect(desktop.window.webContents.onWindowOpen(details)).toEqual({ action: 'deny' });
  });

  test('has the edit menu and no developer tools', () => {
    expect(desktop.electron.menu[1]?.submenu).toContainEqual({ role: 'paste', label: 'Paste' });
    expect(JSON.stringify(desktop.electron.menu)).not.toMatch(/viewMenu|devTools/i);
  });
});

describe('IPC', () => {
  const REFUSED = { ok: false, code: 'foreignSender' };
  const callFrom = (sender: Frame | null): Promise<unknown> =>
    desktop.electron.invoke(sender, CHANNELS.call, { command: 'status' });

  test('gives the page two functions and nothing else', () => {
    expect(runPreload(desktop.electron, desktop.window, new Frame())).toEqual({
      raiseFosam: expect.any(Function),
      fosam: { call: expect.anything(), subscribe: expect.anything() },
    });
    expect([...desktop.electron.handlers.keys()]).toEqual([CHANNELS.call, CHANNELS.raise]);
  });

  test('answers our page', async () => {
    expect(await callFrom(desktop.window.webContents.mainFrame)).toMatchObject({ ok: true });
  });

  test('refuses another frame, even at our address, and a frame that has gone', async () => {
    expect(await callFrom(Object.assign(new Frame(), { url: PAGE }))).toMatchObject(REFUSED);
    expect(await callFrom(null)).toMatchObject(REFUSED);
  });

  test.each(FOREIGN_URLS)('refuses our own window when it shows %s', async (url) => {
    const frame = Object.assign(desktop.window.webContents.mainFrame, { url });
    onTestFinished(() => void Object.assign(frame, { url: PAGE }));
    expect(await callFrom(frame)).toMatchObject(REFUSED);
  });

  test('sends no events to a foreign page', async () => {
    const frame = desktop.window.webContents.mainFrame;
    const listener = vi.fn();
    onTestFinished(desktop.fosam.subscribe(listener));

    const answer = desktop.fosam.call({ command: 'setName', name: 'Mina' });
    frame.url = 'https://other.example/';
    listener.mockClear();
    expect(await answer).toMatchObject({ ok: true });
    frame.url = PAGE;
    expect(listener).not.toHaveBeenCalled();
  });

  test.each([null, 'status', { command: 'constructor' }, { command: 'send' }, { notCloneable: () => {} }])(
    'answers the malformed request %j with an error',
    async (request) => {
      expect(await desktop.fosam.call(request)).toMatchObject({ ok: false, error: expect.any(String) });
    },
  );
});

describe.each<[string, () => Session]>([
  ["the window's session", () => desktop.window.session],
  ['the default session', () => desktop.electron.defaultSession],
])('%s', (_name, session) => {
  type Permission = Parameters<NonNullable<Session['request']>>[1] &
    Parameters<NonNullable<Session['check']>>[1];

  /** What the check handler and the request handler say. Without one, Electron grants. */
  function verdicts(permission: Permission, requestingUrl = PAGE, isMainFrame = true): boolean[] {
    const [contents, details] = [partOf<Electron.WebContents>({}), { requestingUrl, isMainFrame }];
    const answer = vi.fn();
    session().request?.(contents, permission, answer, details);
    return [
      session().check?.(contents, permission, requestingUrl, details) ?? true,
      answer.mock.lastCall?.[0] ?? true,
    ];
  }

  test.each<Permission>(['media', 'geolocation', 'clipboard-read', 'openExternal', 'fileSystem'])(
    'denies %s',
    (permission) => {
      expect(verdicts(permission)).toEqual([false, false]);
    },
  );

  test('lets our page alone write to the clipboard', () => {
    expect(verdicts('clipboard-sanitized-write')).toEqual([true, true]);
    expect(verdicts('clipboard-sanitized-write', 'https://other.example/')).toEqual([false, false]);
    expect(verdicts('clipboard-sanitized-write', PAGE, false)).toEqual([false, false]);
  });

  test('denies devices', () => {
    expect(
      session().device?.(partOf<Electron.DevicePermissionHandlerHandlerDetails>({ deviceType: 'usb' })),
    ).toBe(false);
  });

  test.each(FOREIGN_URLS)('blocks a request for %s', async (url) => {
    expect(await session().allows(url)).toBe(false);
  });

  test('downloads no dictionary', () => {
    expect(session().spellChecker).toEqual({ enabled: false, languages: [] });
  });
});

test('Chromium looks up no name, seeks no proxy and opens no WebRTC port', () => {
  expect(desktop.electron.switches.get('host-resolver-rules')).toBe('MAP * ~NOTFOUND');
  expect(desktop.electron.switches.has('no-proxy-server')).toBe(true);
  expect(desktop.window.webContents.webRtcPolicy).toBe('disable_non_proxied_udp');
});
