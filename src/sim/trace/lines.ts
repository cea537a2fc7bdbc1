/** The lines of a text file, in whatever encoding and with whatever line ends it was saved. */
import type { TraceOptions } from '../../core/api/trace.ts';
import { fromUtf32, toHex } from '../../core/util/bytes.ts';
import { Refusal } from '../../core/util/refusal.ts';
import { isBlank, normalise } from './fields.ts';

export interface TraceFile {
  name: string;
  /** What its owner says about it. */
  options?: TraceOptions;
  /** Reads it from the start. Each chunk but the last must be a multiple of four bytes. */
  chunks(): Iterable<Uint8Array>;
}

export interface Line {
  number: number;
  text: string;
}

type Decode = (chunk: Uint8Array) => string;

const MAX_LINE_LENGTH = 65_536;
/** In hexadecimal: gzip, zip (and so a workbook), bzip2, xz, zstd, an old workbook. */
const PACKED = /^(1f8b|504b0304|425a683|fd377a58|28b52ffd|d0cf11e0)/;

export function badTrace(file: TraceFile, fault: string): Refusal {
  return new Refusal('badTrace', `The trace ${file.name} ${fault}.`);
}

export function badLine(file: TraceFile, line: number, fault: string): Refusal {
  return new Refusal('badTraceLine', `Line ${line} of ${file.name}: ${fault}.`);
}

export function* textOf(file: TraceFile): Generator<string> {
  let decode: Decode | undefined;
  for (const chunk of file.chunks()) {
    decode ??= decoderFor(file, chunk);
    yield decode(chunk);
  }
}

export function* linesOf(file: TraceFile, maxLength = MAX_LINE_LENGTH): Generator<Line> {
  let [begun, held, number] = ['', '', 0];
  for (const piece of textOf(file)) {
    // Carriage returns at the very end may be half of a line end, so they wait for the next chunk.
    const text = held + piece;
    let end = text.length;
    while (text[end - 1] === '\r') end--;
    held = text.slice(end);
    const ended = splitLines(text.slice(0, end));
    const open = ended.pop() ?? '';
    for (const line of ended) {
      yield { number: ++number, text: begun + line };
      begun = '';
    }
    begun += open;
    if (begun.length + held.length > maxLength)
      throw badLine(file, number + 1, 'it is too long for a row of a trace');
  }
  yield { number: number + 1, text: begun };
}

export function splitLines(text: string): string[] {
  return text.split(/\r{0,3}\n|\r/);
}

/** Normalised, and without empty rows and comments. */
export function* filledLines(file: TraceFile, maxLength?: number): Generator<Line> {
  for (const line of linesOf(file, maxLength)) {
    const text = normalise(line.text);
    if (!isBlank(text)) yield { number: line.number, text };
  }
}

function decoderFor(file: TraceFile, head: Uint8Array): Decode {
  const start = toHex(head.subarray(0, 4));
  if (PACKED.test(start)) throw badTrace(file, 'is compressed or a workbook: unpack it, or save it as CSV');
  if (/^(fffe|....)0000/.test(start)) return (chunk) => fromUtf32(chunk, 'little');
  if (start.startsWith('0000')) return (chunk) => fromUtf32(chunk, 'big');
  const decoder = new TextDecoder(encodingOf(start, head));
  return (chunk) => decoder.decode(chunk, { stream: true });
}

function encodingOf(start: string, head: Uint8Array): string {
  if (/^(fffe|..00)/.test(start)) return 'utf-16le';
  if (/^(feff|00)/.test(start)) return 'utf-16be';
  try {
    new TextDecoder('utf-8', { fatal: true }).decode(head, { stream: true });
    return 'utf-8';
  } catch {
    // Names only need to stay distinct, and they do in any code page of one byte a letter.
    return 'windows-1252';
  }
}
