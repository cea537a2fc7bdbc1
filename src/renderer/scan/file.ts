/** Turns a picture or a text file into text, in which the node then looks for a card or an invitation. */
import i18next from 'i18next';
import { MAX_CARD_IMAGE_PIXELS, MAX_CARD_TEXT_BYTES } from '../../core/limits.ts';
import { call } from '../node/client.ts';
import { QrReader } from './reader.ts';

type Reading = { ok: true; value: string } | { ok: false; error: string };

export async function readFile(file: File): Promise<Reading> {
  const url = URL.createObjectURL(file);
  try {
    // Names lie, so whatever the browser can show counts as a picture.
    const image = await load(url);
    if (image) return await readPicture(image);
    return file.type.startsWith('image/') ? refuse('unreadable') : await readText(file);
  } catch {
    return refuse('unreadable');
  } finally {
    URL.revokeObjectURL(url);
  }
}

function refuse(reason: 'unreadable' | 'noCode' | 'tooManyPixels'): Reading {
  return { ok: false, error: i18next.t(`contacts:file.${reason}`, { limit: MAX_CARD_IMAGE_PIXELS / 1e6 }) };
}

/** Loading learns the size from the header. No pixel is unpacked until the image is decoded. */
function load(url: string): Promise<HTMLImageElement | null> {
  return new Promise((resolve) => {
    const image = new Image();
    image.onload = () => resolve(image);
    image.onerror = () => resolve(null);
    image.src = url;
  });
}

async function readPicture(image: HTMLImageElement): Promise<Reading> {
  if (image.naturalWidth * image.naturalHeight > MAX_CARD_IMAGE_PIXELS) return refuse('tooManyPixels');
  const reader = new QrReader();
  try {
    const { text } = await reader.read({ picture: await createImageBitmap(image) });
    return text === null ? refuse('noCode') : { ok: true, value: text };
  } finally {
    reader.close();
  }
}

/** One byte past the limit is enough for the node to refuse the file, by its kind or its length. */
async function readText(file: File): Promise<Reading> {
  const bytes = new Uint8Array(await file.slice(0, MAX_CARD_TEXT_BYTES + 1).arrayBuffer());
  return call('readTextFile', {
    base64: btoa(Array.from(bytes, (byte) => String.fromCharCode(byte)).join('')),
  });
}
