const encoder = new TextEncoder();

/** Limits count bytes of UTF-8: a Persian letter is two, an emoji four or more. */
export function byteLength(text: string): number {
  return encoder.encode(text).length;
}
