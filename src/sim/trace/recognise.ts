/** Chooses the reader for a file, by `--format` or by its first lines. */
import type { TraceFormat } from '../../core/api/trace.ts';
import { looksLikeBonnMotion, readBonnMotion } from './bonnmotion.ts';
import { fieldsOf, isBlank, normalise } from './fields.ts';
import { looksLikeXml, readGpx } from './gpx.ts';
import { badTrace, splitLines, type TraceFile, textOf } from './lines.ts';
import { looksLikeNs2, readNs2 } from './ns2.ts';
import { isHaggle } from './shapes.ts';
import type { Source } from './source.ts';
import { readTable } from './table.ts';

const HEAD_LENGTH = 65_536;
const READERS = { gpx: readGpx, ns2: readNs2, bonnmotion: readBonnMotion };

export function sourceOf(file: TraceFile): Source {
  const { format: stated, columns, timeUnit, frameRate, lengthUnit } = file.options ?? {};
  const head = headOf(file);
  const format = stated ?? recognise(file, head);
  if (format !== 'gpx' && format !== 'ns2' && format !== 'bonnmotion') return readTable(file, format);
  if (columns || frameRate || (timeUnit ?? 's') !== 's' || (lengthUnit ?? 'm') !== 'm')
    throw badTrace(file, `is ${format}, which has its own columns and units: drop the flags for those`);
  return READERS[format](file, head);
}

/** Undefined for a table. */
function recognise(file: TraceFile, head: string[]): TraceFormat | undefined {
  if (looksLikeXml(head)) return 'gpx';
  if (looksLikeNs2(head)) return 'ns2';
  if (file.options?.columns || !looksLikeBonnMotion(head)) return undefined;
  if (head.every((text) => isBlank(text) || isHaggle(fieldsOf(text, ' '))))
    throw badTrace(file, 'could hold waypoints or contacts: give --format bonnmotion or --format haggle');
  return 'bonnmotion';
}

function headOf(file: TraceFile): string[] {
  let head = '';
  for (const text of textOf(file)) {
    head += text;
    if (head.length >= HEAD_LENGTH) break;
  }
  // The last word may be cut in two.
  if (head.length >= HEAD_LENGTH)
    head = head.slice(
      0,
      Math.max(head.lastIndexOf(' '), head.lastIndexOf('\t'), head.lastIndexOf('\n'), HEAD_LENGTH / 2),
    );
  return splitLines(head).map(normalise);
}
