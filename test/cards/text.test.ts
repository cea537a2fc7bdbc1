import { mkdtempSync, rmSync, truncateSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterAll, describe, expect, test } from 'vitest';
import { MAX_CARD_TEXT_BYTES } from '../../src/core/limits.ts';
import { cardFileText, readCardFile } from '../../src/main/cards/card-file.ts';
import { CARD, photograph, poster } from './photo.ts';

const NOTE = `سلام 🌱 Привет\r\n${CARD}\r\n`;

function utf32le(text: string): Buffer {
  return Buffer.from(Uint32Array.from([...text], (character) => character.codePointAt(0) ?? 0).buffer);
}

function wrap(text: string, width: number, lineEnd: string): string {
  return text.replace(new RegExp(`.{${width}}`, 'g'), `$&${lineEnd}`);
}

describe.each<[string, (text: string) => Buffer]>([
  ['UTF-8', (text) => Buffer.from(text)],
  ['UTF-16LE', (text) => Buffer.from(text, 'utf16le')],
  ['UTF-16BE', (text) => Buffer.from(text, 'utf16le').swap16()],
  ['UTF-32LE', utf32le],
  ['UTF-32BE', (text) => utf32le(text).swap32()],
])('%s is read', (_name, encode) => {
  test('without a byte-order mark', async () => {
    expect(await cardFileText(encode(NOTE))).toBe(NOTE);
  });

  test('with a byte-order mark', async () => {
    expect(await cardFileText(encode(`\ufeff${NOTE}`))).toBe(NOTE);
    expect(await cardFileText(encode('\ufeffno card'))).toBe('no card');
  });
});

test('a card survives a legacy code page around it', async () => {
  expect(await cardFileText(Buffer.from(`Grüße à\xd3${CARD}\xa0`, 'latin1'))).toContain(CARD);
});

describe('a saved mail', () => {
  test('in quoted-printable', async () => {
    const mail = `Content-Transfer-Encoding: quoted-printable\r\n\r\nGr=C3=BC=C3=9Fe=20\r\n${wrap(CARD, 40, '=\r\n')}`;
    expect(await cardFileText(Buffer.from(mail))).toContain(`Grüße \r\n${CARD}`);
  });

  test('in quoted-printable without its headers', async () => {
    expect(await cardFileText(Buffer.from(wrap(CARD, 75, '=\n')))).toBe(CARD);
  });

  test('in base64', async () => {
    const body = wrap(Buffer.from(NOTE).toString('base64'), 76, '\r\n');
    const mail = `Content-Transfer-Encoding: base64\r\nContent-Type: text/plain\r\n\r\n${body}\r\n--part--`;
    expect(await cardFileText(Buffer.from(mail))).toContain(NOTE);
  });

  test('is not seen in other text with equals signs', async () => {
    const text = `card=${CARD}\n`;
    expect(await cardFileText(Buffer.from(text))).toBe(text);
  });
});

describe('a file on disk', () => {
  const folder = mkdtempSync(join(tmpdir(), 'fosam-cards-'));
  afterAll(() => rmSync(folder, { recursive: true }));

  function saved(content: string | Buffer): string {
    const path = join(folder, 'card.txt');
    writeFileSync(path, content);
    return path;
  }

  test('may be 64 KiB of text and no more', async () => {
    const full = CARD.padEnd(MAX_CARD_TEXT_BYTES);
    expect(await readCardFile(saved(full))).toBe(full);
    await expect(readCardFile(saved(`${full} `))).rejects.toThrow('64 KiB');
    await expect(cardFileText(Buffer.from(`${full} `))).rejects.toThrow('64 KiB');
  });

  test.skipIf(process.platform === 'win32')('is not read to its end if it has none', async () => {
    await expect(readCardFile('/dev/zero')).rejects.toThrow('64 KiB');
  });

  test('is an image by its content, whatever its name', async () => {
    expect(await readCardFile(saved(photograph(poster(CARD))))).toBe(CARD);
  });

  test('has a limit as an image too', async () => {
    const path = saved(photograph(() => 1));
    truncateSync(path, 257 * 2 ** 20);
    await expect(readCardFile(path)).rejects.toThrow('256 MiB');
  });

  test('that is missing, a folder or empty says so', async () => {
    await expect(readCardFile(join(folder, 'none'))).rejects.toThrow(/none: there is no such file/);
    await expect(readCardFile(folder)).rejects.toThrow('it is a folder');
    await expect(readCardFile(saved(''))).rejects.toThrow('The file is empty.');
  });
});
