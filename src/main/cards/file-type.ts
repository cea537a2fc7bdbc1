/** Tells a file's type from its first bytes. Names lie: phones and messengers rename what they convert. */

export type ImageType = 'png' | 'jpeg' | 'gif' | 'bmp';

/** Patterns over the first bytes in hexadecimal. */
const IMAGES: [ImageType, RegExp][] = [
  ['png', /^89504e470d0a1a0a/],
  ['jpeg', /^ffd8ff/],
  ['gif', /^474946383[79]61/], // "GIF87a", "GIF89a"
  ['bmp', /^424d.{8}00000000/], // "BM", a length, four reserved bytes
];

/** What people are likely to try, so that the refusal can name it. */
const UNSUPPORTED: [string, RegExp][] = [
  ['a WebP image', /^52494646.{8}57454250/], // "RIFF", a length, "WEBP"
  ['a HEIC or AVIF image or a video', /^0000.{4}66747970/], // a length, "ftyp"
  ['a TIFF image', /^(49492a00|4d4d002a)/],
  ['a JPEG XL image', /^(ff0a|0000000c4a584c20)/],
  ['a PDF file', /^255044462d/], // "%PDF-"
  ['a ZIP archive or an office document', /^(504b0304|d0cf11e0)/],
];

export function imageType(file: Buffer): ImageType | undefined {
  return match(IMAGES, file);
}

export function unsupportedType(file: Buffer): string | undefined {
  return match(UNSUPPORTED, file);
}

function match<Name>(table: [Name, RegExp][], file: Buffer): Name | undefined {
  const head = file.toString('hex', 0, 12);
  return table.find(([, pattern]) => pattern.test(head))?.[0];
}
