/**
 * The built window and the headers it is served under, the same in Electron and on loopback.
 *
 * The files are read once, into a table. A request can only pick an entry of that table, so nothing a
 * request says ever reaches the file system.
 */
import { readdir, readFile } from 'node:fs/promises';
import { extname, join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { Refusal } from '../../core/util/refusal.ts';

export interface WindowFile {
  type: string;
  body: Uint8Array<ArrayBuffer>;
}

/** By the path of their URL. */
export type WindowFiles = ReadonlyMap<string, WindowFile>;

export const CONTENT_SECURITY_POLICY = [
  "default-src 'none'",
  "script-src 'self' 'wasm-unsafe-eval'",
  "style-src 'self'",
  "img-src 'self' data: blob:",
  "connect-src 'self'",
  "base-uri 'none'",
  "form-action 'none'",
  "frame-ancestors 'none'",
].join('; ');

export const SECURITY_HEADERS = {
  'Content-Security-Policy': CONTENT_SECURITY_POLICY,
  'Cache-Control': 'no-store',
  'Cross-Origin-Opener-Policy': 'same-origin',
  'Cross-Origin-Resource-Policy': 'same-origin',
  'Referrer-Policy': 'no-referrer',
  'X-Content-Type-Options': 'nosniff',
  'X-DNS-Prefetch-Control': 'off',
};

const TYPES: Record<string, string> = {
  '.html': 'text/html; charset=utf-8',
  '.js': 'text/javascript; charset=utf-8',
  '.css': 'text/css; charset=utf-8',
  '.json': 'application/json',
  '.wasm': 'application/wasm',
  '.svg': 'image/svg+xml',
  '.png': 'image/png',
};

/** Every chunk of the main bundle lies directly in out/main, beside out/renderer. */
const BUILT_WINDOW = join(fileURLToPath(import.meta.url), '..', '..', 'renderer');

export async function loadWindowFiles(folder: string = BUILT_WINDOW): Promise<WindowFiles> {
  const files = new Map(await filesUnder(folder, '').catch(() => []));
  const page = files.get('/index.html');
  if (!page) throw new Refusal('windowNotBuilt', 'The window has not been built: run "npm run build".');
  return files.set('/', page);
}

async function filesUnder(folder: string, urlPrefix: string): Promise<[string, WindowFile][]> {
  const files: [string, WindowFile][] = [];
  for (const entry of await readdir(folder, { withFileTypes: true })) {
    const path = join(folder, entry.name);
    const url = `${urlPrefix}/${encodeURI(entry.name)}`;
    if (entry.isDirectory()) {
      files.push(...(await filesUnder(path, url)));
    } else if (entry.isFile()) {
      const type = TYPES[extname(path)] ?? 'application/octet-stream';
      files.push([url, { type, body: new Uint8Array(await readFile(path)) }]);
    }
  }
  return files;
}
