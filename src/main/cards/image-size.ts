/**
 * An image's size from its header alone: a few kilobytes can unpack to gigabytes of pixels. This must read a header
 * as the decoder does, which the package `image-size` does not for JPEG fill bytes or a BMP's 12-byte header.
 */
import { Refusal } from '../../core/util/refusal.ts';
import type { ImageType } from './file-type.ts';

export interface ImageSize {
  width: number;
  height: number;
}

const READERS: Record<ImageType, (file: Buffer) => ImageSize> = {
  png: pngSize,
  jpeg: jpegSize,
  gif: (file) => ({ width: file.readUInt16LE(6), height: file.readUInt16LE(8) }),
  bmp: bmpSize,
};

export function imageSize(file: Buffer, type: ImageType): ImageSize {
  try {
    return READERS[type](file);
  } catch {
    // Buffer throws on a read past the end, which is also what stops a walk through a damaged file.
    throw damagedImage();
  }
}

export function damagedImage(): Refusal {
  return new Refusal('damagedImage', 'The image is damaged or cut off.');
}

/** IHDR is the first chunk, except in Apple's variant. */
function pngSize(file: Buffer): ImageSize {
  const IHDR = 0x49484452;
  let at = 8;
  while (file.readUInt32BE(at + 4) !== IHDR) at += 12 + file.readUInt32BE(at);
  return { width: file.readUInt32BE(at + 8), height: file.readUInt32BE(at + 12) };
}

/** Steps over whole segments, so as not to take the size of the thumbnail inside the EXIF data. */
function jpegSize(file: Buffer): ImageSize {
  let at = 2;
  for (;;) {
    while (file.readUInt8(at) !== 0xff || file.readUInt8(at + 1) === 0xff) at++;
    if (isStartOfFrame(file.readUInt8(at + 1))) {
      return { width: file.readUInt16BE(at + 7), height: file.readUInt16BE(at + 5) };
    }
    at += 2 + file.readUInt16BE(at + 2);
  }
}

function isStartOfFrame(marker: number): boolean {
  return marker >> 4 === 0xc && ![0xc4, 0xc8, 0xcc].includes(marker);
}

/** The 12-byte header has 16-bit sizes. In later ones a negative height means top row first. */
function bmpSize(file: Buffer): ImageSize {
  if (file.readUInt32LE(14) === 12) return { width: file.readUInt16LE(18), height: file.readUInt16LE(20) };
  return { width: file.readUInt32LE(18), height: Math.abs(file.readInt32LE(22)) };
}
