import { readFileSync } from 'node:fs';
import fc from 'fast-check';
import QRCode from 'qrcode';
import { describe, expect, test, vi } from 'vitest';
import { Refusal } from '../../src/core/util/refusal.ts';
import { cardFileText } from '../../src/main/cards/card-file.ts';
import { alphaChannel } from '../../src/main/cards/png-alpha.ts';
import { blurred, CARD, dim, photograph, poster, rotated, type Scene, tilted } from './photo.ts';

const fetch = vi.fn(() => Promise.reject(new Error('There is no internet.')));
vi.stubGlobal('fetch', fetch);

const PNG = await QRCode.toBuffer(CARD, { errorCorrectionLevel: 'L', scale: 3 });
const JPEG = readFileSync(new URL('./card.jpg', import.meta.url));
const card = poster(CARD);
const link = poster('https://poster.example/');

function hex(text: string): Buffer {
  return Buffer.from(text.replaceAll(' ', ''), 'hex');
}

describe('a card is read', () => {
  test('from a PNG, with no download', async () => {
    expect(QRCode.create(CARD, { errorCorrectionLevel: 'L' }).version).toBe(23);
    expect(await cardFileText(PNG)).toBe(CARD);
    expect(fetch).not.toHaveBeenCalled();
  });

  test('from a PNG that is black on transparent', async () => {
    const image = await QRCode.toBuffer(CARD, { errorCorrectionLevel: 'L', color: { light: '#00000000' } });
    expect(await cardFileText(image)).toBe(CARD);
  });

  test('from a JPEG', async () => {
    expect(await cardFileText(JPEG)).toBe(CARD);
  });

  test('from a JPEG with fill bytes before its markers', async () => {
    const second = 4 + JPEG.readUInt16BE(4);
    const filled = Buffer.concat([JPEG.subarray(0, second), hex('ffffff'), JPEG.subarray(second)]);
    expect(await cardFileText(filled)).toBe(CARD);
  });

  test.each<[string, Scene]>([
    ['rotated', rotated(card, 37)],
    ['upside down', rotated(card, 180)],
    ['mirrored', (x, y) => card(-x, y)],
    ['tilted', tilted(card)],
    ['dim', dim(card)],
    ['blurred', blurred(card)],
    ['inverted', (x, y) => 1 - card(x, y)],
    ['half in shadow', (x, y) => card(x, y) * (0.6 + 0.4 * x)],
    ['rotated, tilted, dim and blurred', blurred(dim(rotated(tilted(card), 12)))],
    [
      'shared with other codes',
      (x, y) => card(x, y) * link(6 * x + 5, 6 * y + 5) * link(6 * x - 5, 6 * y - 5),
    ],
  ])('from a photo that is %s', async (_name, scene) => {
    expect(await cardFileText(photograph(scene))).toBe(CARD);
  });
});

test('another code is passed on, for the core to say that it is no card', async () => {
  expect(await cardFileText(photograph(link))).toBe('https://poster.example/');
});

describe('an image is refused', () => {
  test.each<[string, Scene]>([
    ['no code', () => 1],
    ['half a code', (x, y) => (y < 0 ? card(x, y) : 1)],
  ])('when it shows %s', async (_name, scene) => {
    await expect(cardFileText(photograph(scene))).rejects.toMatchObject({ code: 'noQrCode' });
  });

  // Headers without pixels: a decoder would call these damaged.
  test.each([
    ['PNG', '89504e470d0a1a0a 0000000d 49484452 00002710 00001389'],
    ['JPEG with a small thumbnail', 'ffd8 ffe1000b ffc0001108 0010 0010 ffc40002 ffffc2001108 1389 2710'],
    ['GIF', '474946383961 1027 8913'],
    ['BMP stored top row first', '424d 00000000 00000000 36000000 28000000 10270000 77ecffff'],
    ['BMP with the 12-byte header', '424d 00000000 00000000 1a000000 0c000000 1027 8913 0100 1800'],
  ])('when the header of a %s says over 50 megapixels', async (_name, header) => {
    await expect(cardFileText(hex(header))).rejects.toThrow(
      '10000 × 5001 pixels, over the limit of 50 megapixels',
    );
  });

  test('for its size only past the limit', async () => {
    const atLimit = hex('89504e470d0a1a0a 0000000d 49484452 00002710 00001388');
    await expect(cardFileText(atLimit)).rejects.toMatchObject({ code: 'damagedImage' });
  });

  test.each([10, 500])('when cut off after %i bytes', async (length) => {
    await expect(cardFileText(PNG.subarray(0, length))).rejects.toMatchObject({ code: 'damagedImage' });
  });

  test.each([
    ['WebP', '52494646 00000000 57454250'],
    ['HEIC', '00000018 66747970 68656963'],
    ['TIFF', '49492a00'],
    ['PDF', '255044462d312e37'],
  ])('by name when it is %s', async (name, header) => {
    await expect(cardFileText(hex(header))).rejects.toThrow(name);
  });
});

test('no alpha channel is made for more rows than the file holds', () => {
  const tall = Buffer.from(PNG);
  expect(alphaChannel(tall)).toBeDefined();
  tall.writeUInt32BE(0, 16);
  tall.writeUInt32BE(10_000_000, 20);
  expect(alphaChannel(tall)?.length).toBeUndefined();
});

test('a damaged image gives a text or a refusal, and the next one is still read', async () => {
  const damage = fc.tuple(fc.constantFrom(PNG, JPEG), fc.nat(400), fc.nat(255));
  const survives = fc.asyncProperty(damage, async ([image, at, byte]) => {
    const outcome = await cardFileText(Uint8Array.from(image).with(at, byte)).catch(
      (error: unknown) => error,
    );
    expect(typeof outcome === 'string' || outcome instanceof Refusal).toBe(true);
  });
  await fc.assert(survives, { seed: 1, numRuns: 60 });
  expect(await cardFileText(PNG)).toBe(CARD);
});
