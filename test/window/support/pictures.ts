/** Pictures of the window, on screen and on paper, as a camera would take them. */
import { readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import type { Browser, Page } from '@playwright/test';
import { prepareZXingModule, readBarcodes } from 'zxing-wasm/reader';

const wasmFile = createRequire(import.meta.url).resolve('zxing-wasm/reader/zxing_reader.wasm');
prepareZXingModule({ overrides: { wasmBinary: new Uint8Array(readFileSync(wasmFile)).buffer } });

interface Shot {
  width: number;
  height: number;
  /** What the hand, the light and the lens do to the picture, in CSS. */
  style: string;
}

export const FRAME_720P: Shot = { width: 1280, height: 720, style: 'rotate: 3deg; filter: blur(0.6px)' };
export const HURRIED_PHOTO: Shot = {
  width: 1500,
  height: 2000,
  style:
    'transform: perspective(4000px) rotateY(14deg) rotate(-11deg); filter: brightness(0.45) contrast(0.8) blur(1.5px)',
};

/** By a plain reader, which does not try an inverted picture. */
export async function codesIn(picture: Buffer): Promise<string[]> {
  const codes = await readBarcodes(picture, { formats: ['QRCode'], tryInvert: false });
  return codes.map(({ text }) => text);
}

/** What the page prints on a sheet of A4. */
export async function printed(page: Page): Promise<Buffer> {
  const viewport = page.viewportSize();
  await page.setViewportSize({ width: 794, height: 1123 });
  await page.emulateMedia({ media: 'print' });
  const sheet = await page.screenshot();
  await page.emulateMedia({ media: null });
  if (viewport) await page.setViewportSize(viewport);
  return sheet;
}

/** A JPEG of a PNG that hangs on a grey wall. */
export async function photograph(
  browser: Browser,
  png: Buffer,
  { style, ...viewport }: Shot,
): Promise<Buffer> {
  const page = await browser.newPage({ viewport });
  await page.setContent(`<body style="margin: 0; overflow: hidden; background: #555">
    <img src="data:image/png;base64,${png.toString('base64')}"
      style="width: 100vw; height: 100vh; object-fit: contain; scale: 0.95; ${style}">`);
  const photo = await page.screenshot({ type: 'jpeg', quality: 70 });
  await page.close();
  return photo;
}
