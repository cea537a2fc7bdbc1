/** The terminal: results on stdout, everything else on stderr. */
import { jsonEscape } from '../../core/util/json-escape.ts';
import { Refusal } from '../../core/util/refusal.ts';

// A reader that went away is no reason for a relay to crash.
for (const stream of [process.stdout, process.stderr]) stream.on('error', () => undefined);

/** JSON allows these in a string, but they can drive a terminal, and Node 24's `readline` ends a line at U+2028. */
const UNSAFE_IN_A_LINE = /[\p{Cc}\p{Zl}\p{Zp}\p{Bidi_Control}]/gu;

let lastPrint = Promise.resolve(true);

export function print(line: string): void {
  lastPrint = new Promise((resolve) => process.stdout.write(`${line}\n`, (error) => resolve(!error)));
}

/** Whether the system took the last line printed. It takes none once the reader has gone. */
export function lastPrintArrived(): Promise<boolean> {
  return lastPrint;
}

export function printJson(value: unknown): void {
  print(JSON.stringify(value).replace(UNSAFE_IN_A_LINE, jsonEscape));
}

export function printError(sentence: string): void {
  process.stderr.write(`fosam: ${inert(sentence)}\n`);
}

/** Other people's text must not be able to drive the terminal, or reorder what stands around it. */
export function inert(text: string): string {
  return text.replace(/(?![\n\t])[\p{Cc}\u202a-\u202e\u2066-\u2069]/gu, '\ufffd');
}

/** All of stdin, refused as soon as it passes `limit` bytes. */
export async function readStdin(limit: number, tooLong: string): Promise<Uint8Array> {
  const chunks: Uint8Array[] = [];
  let length = 0;
  for await (const chunk of process.stdin as AsyncIterable<Uint8Array>) {
    length += chunk.length;
    if (length > limit) throw new Refusal('inputTooLong', tooLong);
    chunks.push(chunk);
  }
  return Buffer.concat(chunks);
}
