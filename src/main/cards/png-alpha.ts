/**
 * The QR reader ignores transparency, so a black code on a transparent background looks all black to it.
 * The code is then in the alpha channel, which this turns into a grey PNG of its own.
 *
 * Nothing needs decoding: PNG filters each channel against itself, so the alpha bytes of a filtered row
 * are a filtered grey row.
 */
import { constants, deflateSync, inflateSync } from 'node:zlib';
import { imageType } from './file-type.ts';

/** The signature and the IHDR chunk. */
const HEADER_BYTES = 33;
const [WIDTH_AT, HEIGHT_AT, DEPTH_AT, COLOUR_TYPE_AT, INTERLACE_AT] = [16, 20, 24, 25, 28];
const GREY = 0;
/** By colour type: grey with alpha, and RGB with alpha. */
const CHANNELS: Record<number, number> = { 4: 2, 6: 4 };

/** For an image whose size has been checked. Gives nothing unless it is an ordinary PNG with alpha. */
export function alphaChannel(png: Buffer): Buffer | undefined {
  if (imageType(png) !== 'png' || png.toString('latin1', 12, 16) !== 'IHDR') return undefined;
  const channels = CHANNELS[png[COLOUR_TYPE_AT] ?? GREY];
  if (!channels || png[DEPTH_AT] !== 8 || png[INTERLACE_AT] !== 0) return undefined;

  const [width, height] = [png.readUInt32BE(WIDTH_AT), png.readUInt32BE(HEIGHT_AT)];
  const rowBytes = 1 + width * channels;
  const rows = filteredRows(png, height * rowBytes);
  // The header alone must not set the work: with a width of 0, any height is within the limit on pixels.
  if (rows?.length !== height * rowBytes) return undefined;

  // A row is one byte that names its filter, then pixels that each end in their alpha.
  const alpha = Buffer.alloc(height * (1 + width));
  for (let y = 0; y < height; y++) {
    for (let x = 0; x <= width; x++) alpha[y * (1 + width) + x] = rows[y * rowBytes + x * channels] ?? 0;
  }

  const header = Buffer.from(png.subarray(0, HEADER_BYTES));
  header[COLOUR_TYPE_AT] = GREY;
  const pixels = deflateSync(alpha, { level: constants.Z_NO_COMPRESSION });
  return Buffer.concat([header, chunk('IDAT', pixels), chunk('IEND', Buffer.alloc(0))]);
}

function filteredRows(png: Buffer, maxOutputLength: number): Buffer | undefined {
  const parts: Buffer[] = [];
  for (let at = HEADER_BYTES; at + 8 <= png.length; at += 12 + png.readUInt32BE(at)) {
    const data = png.subarray(at + 8, at + 8 + png.readUInt32BE(at));
    if (png.toString('latin1', at + 4, at + 8) === 'IDAT') parts.push(data);
  }
  try {
    return inflateSync(Buffer.concat(parts), { maxOutputLength });
  } catch {
    return undefined;
  }
}

/** The checksum is left at zero: the reader does not look at it. */
function chunk(type: string, data: Buffer): Buffer {
  const length = Buffer.alloc(4);
  length.writeUInt32BE(data.length);
  return Buffer.concat([length, Buffer.from(type), data, Buffer.alloc(4)]);
}
