/** Reads a QR code from an image. The image is decoded inside WebAssembly, apart from our memory. */
import { readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { prepareZXingModule, type ReaderOptions, readBarcodes } from 'zxing-wasm/reader';
import { Refusal } from '../../core/util/refusal.ts';
import { damagedImage } from './image-size.ts';
import { alphaChannel } from './png-alpha.ts';

// Left to itself, the library would fetch its WebAssembly from a CDN.
const wasmFile = createRequire(import.meta.url).resolve('zxing-wasm/reader/zxing_reader.wasm');
prepareZXingModule({ overrides: { wasmBinary: new Uint8Array(readFileSync(wasmFile)).buffer } });

const ALWAYS: ReaderOptions = {
  formats: ['QRCode'],
  tryHarder: true,
  tryInvert: true,
  downscaleThreshold: 300,
  returnErrors: true,
};

/** Shrinking averages away noise and blur; one threshold for the whole picture copes with low contrast. */
const ATTEMPTS: ReaderOptions[] = [
  { binarizer: 'LocalAverage', downscaleFactor: 2 },
  { binarizer: 'GlobalHistogram', downscaleFactor: 2 },
  { binarizer: 'LocalAverage', downscaleFactor: 3 },
  { binarizer: 'GlobalHistogram', downscaleFactor: 3 },
];

/** A poster may carry other codes beside the card. One of those is returned only if no card is found. */
export async function readQrCode(image: Buffer): Promise<string> {
  let other: string | undefined;
  for await (const texts of readings(image)) {
    const card = texts.find((text) => /FOSAM:/i.test(text));
    if (card) return card;
    other ??= texts[0];
  }
  if (other !== undefined) return other;
  throw new Refusal(
    'noQrCode',
    'No QR code could be read in the image: try a sharper, closer picture that shows the whole code.',
  );
}

async function* readings(image: Buffer): AsyncGenerator<string[]> {
  for (const attempt of ATTEMPTS) yield await textsIn(image, attempt);
  const alpha = alphaChannel(image);
  if (alpha) yield await textsIn(alpha, {});
}

async function textsIn(image: Buffer, attempt: ReaderOptions): Promise<string[]> {
  const codes = await readBarcodes(image, { ...ALWAYS, ...attempt }).catch(() => undefined);
  if (!codes || codes.some(({ error }) => /load image/i.test(error))) throw damagedImage();
  return codes.filter(({ isValid }) => isValid).map(({ text }) => text);
}
