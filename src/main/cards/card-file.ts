/** Turns a file that holds a contact card, as text or as a picture, into text. The core finds the card. */
import { createReadStream } from 'node:fs';
import { MAX_CARD_IMAGE_PIXELS, MAX_CARD_TEXT_BYTES } from '../../core/limits.ts';
import { messageOf, Refusal } from '../../core/util/refusal.ts';
import { imageType, unsupportedType } from './file-type.ts';
import { imageSize } from './image-size.ts';
import { undoMailEncoding } from './mail.ts';
import { decodeText } from './text-encoding.ts';

/** Room for the largest image allowed, uncompressed. */
const MAX_IMAGE_MIB = 256;

const READ_ERRORS: Record<string, string> = {
  ENOENT: 'there is no such file',
  ENOTDIR: 'there is no such file',
  EISDIR: 'it is a folder',
  EACCES: 'permission is denied',
  EPERM: 'permission is denied',
};

export async function readCardFile(path: string): Promise<string> {
  return cardFileText(await readWithinLimit(path));
}

export function textFileText(file: Buffer): string {
  if (file.length === 0) throw new Refusal('emptyFile', 'The file is empty.');
  checkTypeAndLength(file, file.length);
  return undoMailEncoding(decodeText(file));
}

export async function cardFileText(bytes: Uint8Array): Promise<string> {
  const file = Buffer.from(bytes.buffer, bytes.byteOffset, bytes.byteLength);
  const type = imageType(file);
  if (!type) return textFileText(file);

  checkTypeAndLength(file, file.length);
  const { width, height } = imageSize(file, type);
  if (width * height > MAX_CARD_IMAGE_PIXELS) {
    throw new Refusal(
      'imageTooLarge',
      `The image is ${width} × ${height} pixels, over the limit of ${MAX_CARD_IMAGE_PIXELS / 1e6} megapixels.`,
    );
  }
  const { readQrCode } = await import('./qr-code.ts');
  return readQrCode(file);
}

/** Counts as it reads, because a pipe or a device has no size to ask for. */
async function readWithinLimit(path: string): Promise<Buffer> {
  const chunks: Buffer[] = [];
  let length = 0;
  let head: Buffer | undefined;
  try {
    for await (const chunk of createReadStream(path) as AsyncIterable<Buffer>) {
      chunks.push(chunk);
      length += chunk.length;
      if (length <= MAX_CARD_TEXT_BYTES) continue;
      head ??= Buffer.concat(chunks);
      checkTypeAndLength(head, length);
    }
  } catch (error) {
    if (error instanceof Refusal) throw error;
    const reason = READ_ERRORS[(error as NodeJS.ErrnoException).code ?? ''] ?? messageOf(error);
    throw new Refusal('unreadableFile', `Cannot read ${path}: ${reason}.`);
  }
  return Buffer.concat(chunks);
}

function checkTypeAndLength(head: Buffer, length: number): void {
  const unsupported = unsupportedType(head);
  if (unsupported) {
    throw new Refusal(
      'unsupportedFile',
      `A card cannot be read from ${unsupported}: save it as PNG, JPEG or plain text, or take a screenshot.`,
    );
  }
  if (imageType(head)) {
    if (length > MAX_IMAGE_MIB * 1024 * 1024) {
      throw new Refusal('imageTooLarge', `The image file is over the limit of ${MAX_IMAGE_MIB} MiB.`);
    }
  } else if (length > MAX_CARD_TEXT_BYTES) {
    throw new Refusal(
      'cardTooLarge',
      `The file is over the limit of ${MAX_CARD_TEXT_BYTES / 1024} KiB for a card as text.`,
    );
  }
}
