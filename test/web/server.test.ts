import { once } from 'node:events';
import { mkdirSync, mkdtempSync, rmSync, symlinkSync, writeFileSync } from 'node:fs';
import { type IncomingMessage, type RequestOptions, request } from 'node:http';
import { Server } from 'node:net';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { text } from 'node:stream/consumers';
import { setImmediate } from 'node:timers/promises';
import { afterEach, beforeEach, describe, expect, test, vi } from 'vitest';
import { type ClientOptions, WebSocket } from 'ws';
import { MAX_REQUEST_BYTES, MAX_UNREAD_BYTES } from '../../src/main/web/api-socket.ts';
import { type ServedWindow, serveWindow } from '../../src/main/web/server.ts';
import { EchoEndpoint } from './echo-endpoint.ts';

let scratch: string;
let folder: string;
let endpoint: EchoEndpoint;
let served: ServedWindow;
let url: URL;
let token: string;

beforeEach(async () => {
  scratch = mkdtempSync(join(tmpdir(), 'fosam-web-'));
  folder = join(scratch, 'renderer');
  mkdirSync(join(folder, 'assets'), { recursive: true });
  writeFileSync(join(folder, 'index.html'), 'the page');
  writeFileSync(join(folder, 'assets', 'app.js'), 'the script');
  writeFileSync(join(scratch, 'secret'), 'a secret');
  if (process.platform !== 'win32') symlinkSync(join(scratch, 'secret'), join(folder, 'link'));

  endpoint = new EchoEndpoint();
  served = await serveWindow(endpoint, 0, folder);
  url = new URL(served.url);
  token = url.hash.replace('#token=', '');
});

afterEach(async () => {
  await served.close();
  rmSync(scratch, { recursive: true });
});

/** Unlike fetch, sends the path and the Host as they are given. */
async function get(path: string, options: RequestOptions = {}): Promise<IncomingMessage> {
  const [response] = await once(request(url, { path, ...options }).end(), 'response');
  return response;
}

async function connect(
  protocols = ['fosam', token],
  options: ClientOptions = {},
  path = '/api',
): Promise<WebSocket> {
  const socket = new WebSocket(`ws://${url.host}${path}`, protocols, { origin: url.origin, ...options });
  await once(socket, 'open');
  return socket;
}

async function next(socket: WebSocket): Promise<unknown> {
  const [data] = await once(socket, 'message');
  return JSON.parse(String(data));
}

describe('the server', () => {
  test('listens on loopback alone, with a new 256-bit token each time', async () => {
    const listen = vi.spyOn(Server.prototype, 'listen');
    const second = await serveWindow(endpoint, 0, folder);
    const bound = (listen.mock.contexts[0] as Server).address();
    listen.mockRestore();
    await second.close();

    expect(bound).toMatchObject({ address: '127.0.0.1' });
    expect(second.url).toMatch(/^http:\/\/127\.0\.0\.1:\d+\/#token=[\w-]{43}$/);
    expect(second.url).not.toContain(token);
  });

  test('names a port that is in use', async () => {
    await expect(serveWindow(endpoint, Number(url.port), folder)).rejects.toMatchObject({
      code: 'portInUse',
      message: expect.stringContaining(url.port),
    });
  });

  test('refuses a port that does not exist', async () => {
    await expect(serveWindow(endpoint, 70_000, folder)).rejects.toMatchObject({ code: 'cannotListen' });
  });

  test('says when the window has not been built', async () => {
    await expect(serveWindow(endpoint, 0, join(scratch, 'none'))).rejects.toThrow('npm run build');
  });

  test('closes while a window is connected', async () => {
    const closed = once(await connect(), 'close');
    await served.close();
    await closed;
    await expect(get('/')).rejects.toMatchObject({ code: 'ECONNREFUSED' });
  });
});

describe('files', () => {
  test('come with their type and the policy, and are not to be stored', async () => {
    const [page, script] = [await get('/'), await get('/assets/app.js?v=1')];
    expect([await text(page), await text(script)]).toEqual(['the page', 'the script']);
    expect(script.headers['content-type']).toContain('text/javascript');
    expect(page.headers).toMatchObject({
      'content-type': 'text/html; charset=utf-8',
      'cache-control': 'no-store',
      'x-content-type-options': 'nosniff',
      'content-security-policy':
        "default-src 'none'; script-src 'self' 'wasm-unsafe-eval'; style-src 'self'; img-src 'self' data: blob:; " +
        "connect-src 'self'; base-uri 'none'; form-action 'none'; frame-ancestors 'none'",
    });
  });

  test.each([
    '/../secret',
    '/%2e%2e/secret',
    '/assets/..%2f..%2fsecret',
    '/..\\secret',
    '/link',
    '/assets',
    '/%',
    '//',
  ])('do not include %s', async (path) => {
    expect((await get(path)).statusCode).toBe(404);
  });

  test('are refused under another host name', async () => {
    expect((await get('/', { headers: { host: `rebound.example:${url.port}` } })).statusCode).toBe(403);
    expect((await get('/', { headers: { host: `localhost:${url.port}` } })).statusCode).toBe(200);
  });

  test('can only be read', async () => {
    expect((await get('/', { method: 'POST' })).statusCode).toBe(405);
  });
});

describe('the API is refused', () => {
  const rebound = (): string => `rebound.example:${url.port}`;

  test.each<[string, () => Promise<WebSocket>]>([
    ['without a token', () => connect(['fosam'])],
    ['without any subprotocol', () => connect([])],
    ['under another subprotocol', () => connect(['other', token])],
    ['with a wrong token', () => connect(['fosam', 'A'.repeat(token.length)])],
    ['with part of the token', () => connect(['fosam', token.slice(0, -1)])],
    ['to another origin', () => connect(undefined, { origin: 'https://other.example' })],
    ['to a page on another port', () => connect(undefined, { origin: 'http://127.0.0.1:1' })],
    ['without an origin', () => connect(undefined, { origin: undefined })],
    [
      'to a rebound name',
      () => connect(undefined, { origin: `http://${rebound()}`, headers: { host: rebound() } }),
    ],
    ['on another path', () => connect(undefined, {}, '/')],
  ])('%s', async (_name, attempt) => {
    await expect(attempt()).rejects.toThrow('403');
    expect(endpoint.listeners.size).toBe(0);
  });
});

describe('an admitted window', () => {
  test('gets answers and events, and never the token back', async () => {
    const socket = await connect();
    expect(socket.protocol).toBe('fosam');

    socket.send(JSON.stringify({ id: 1, command: 'send', text: 'سلام 🌱' }));
    expect(await next(socket)).toEqual({ id: 1, ok: true, value: { command: 'send', text: 'سلام 🌱' } });
    endpoint.warn('disk full');
    expect(await next(socket)).toEqual({ event: 'warning', code: 'test', text: 'disk full' });
  });

  test('is unsubscribed when it leaves', async () => {
    const socket = await connect();
    expect(endpoint.listeners.size).toBe(1);
    socket.close();
    await expect.poll(() => endpoint.listeners.size, { timeout: 30_000 }).toBe(0);
  });

  test('gets an error for malformed input and carries on', async () => {
    const socket = await connect();
    socket.send(Uint8Array.of(0xff, 0x00));
    expect(await next(socket)).toMatchObject({ ok: false, code: 'badRequest' });
    socket.send('{"id":2}');
    expect(await next(socket)).toMatchObject({ id: 2, ok: true });
  });

  test('is closed for an oversized request, and can come back', async () => {
    const socket = await connect();
    socket.send(JSON.stringify({ text: 'x'.repeat(MAX_REQUEST_BYTES) }));
    const outcome = await Promise.race([
      once(socket, 'close').then(([code]) => code),
      next(socket).then(Boolean),
    ]);
    expect(outcome).toBe(1009);
    expect((await connect()).readyState).toBe(WebSocket.OPEN);
  });

  test('is dropped when it stops reading', async () => {
    const socket = await connect();
    socket.pause();
    const mebibyte = 'x'.repeat(2 ** 20);
    for (let sent = 0; sent < 3 * MAX_UNREAD_BYTES && endpoint.listeners.size > 0; sent += mebibyte.length) {
      endpoint.warn(mebibyte);
      await setImmediate();
    }
    socket.terminate();
    expect(endpoint.listeners.size).toBe(0);
  });
});
