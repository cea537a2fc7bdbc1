/** The lines of a text file, in whatever encoding and with whatever line ends it was saved. */
import { fromUtf32, toHex } from '../../core/util/bytes.ts';
import { Refusal } from '../../core/util/refusal.ts';

export interface TraceFile {
  name: string;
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

export function* linesOf(file: TraceFile): Generator<Line> {
  let decode: Decode | undefined;
  let [rest, number] = ['', 0];
  for (const chunk of file.chunks()) {
    decode ??= decoderFor(file, chunk);
    // A carriage return at the very end may be half of a line end, so it waits for the next chunk.
    const texts = (rest + decode(chunk)).split(/\r*\n|\r(?!\r*$)/);
    rest = texts.pop() ?? '';
    for (const text of texts) yield { number: ++number, text };
    if (rest.length > MAX_LINE_LENGTH) throw badLine(file, number + 1, 'it is too long for a row of a trace');
  }
  yield { number: number + 1, text: rest };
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
