/** Finds QR codes in pictures, away from the thread that draws the window. */
import { prepareZXingModule, type ReaderOptions, readBarcodes } from 'zxing-wasm/reader';
import wasmUrl from 'zxing-wasm/reader/zxing_reader.wasm?url';

export interface Job {
  picture: ImageBitmap;
  /** A camera's frames take turns at the ways of looking. A still picture has no turn, and gets them all. */
  turn?: number;
}

/** The text of a FoSAM code if there is one, else of any other code, else null. */
export type Finding = { text: string | null; isOurs: boolean } | { failure: string };

// Left to itself, the library would fetch its WebAssembly from a CDN.
prepareZXingModule({ overrides: { locateFile: () => wasmUrl } });

/** Shrinking evens out noise and blur, and a single threshold suits a dim picture. */
const WAYS = [2, 3].flatMap((downscaleFactor) =>
  (['LocalAverage', 'GlobalHistogram'] as const).map(
    (binarizer): ReaderOptions => ({
      formats: ['QRCode'],
      downscaleThreshold: 300,
      downscaleFactor,
      binarizer,
    }),
  ),
);

/** Laid on white, or a black code on a transparent ground would be black on black. */
function pixelsOf(picture: ImageBitmap): ImageData {
  const { width, height } = picture;
  const pen = new OffscreenCanvas(width, height).getContext('2d', { willReadFrequently: true });
  if (!pen) throw new Error('There is no canvas to draw on.');
  pen.fillStyle = '#fff';
  pen.fillRect(0, 0, width, height);
  pen.drawImage(picture, 0, 0);
  picture.close();
  return pen.getImageData(0, 0, width, height);
}

async function find({ picture, turn }: Job): Promise<Finding> {
  const pixels = pixelsOf(picture);
  let other: string | null = null;
  for (const way of WAYS.filter((_, index) => turn === undefined || index === turn % WAYS.length)) {
    for (const { text } of await readBarcodes(pixels, way)) {
      if (/FOSAM:/i.test(text)) return { text, isOurs: true };
      other ??= text;
    }
  }
  return { text: other, isOurs: false };
}

addEventListener('message', async ({ data }: MessageEvent<Job>) => {
  postMessage(await find(data).catch((error: unknown) => ({ failure: String(error) })));
});
