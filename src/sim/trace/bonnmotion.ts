/** BonnMotion's movements: a line for each node, with its waypoints as "t x y t x y …". */
import { isBlank, quoted, readPlain } from './fields.ts';
import { badLine, filledLines, type TraceFile } from './lines.ts';
import type { Row, Source } from './source.ts';

const MAX_LINE_LENGTH = 64 * 2 ** 20;

/** `head` is the file's first lines, with its comments. BonnMotion starts every node at time 0. */
export function looksLikeBonnMotion(head: string[]): boolean {
  const size = waypointSize(head);
  const lines = head.filter((text) => !isBlank(text)).map((text) => wordsOf(text).map(readPlain));
  const walks = lines.map((numbers) => numbers.filter((_, i) => i % size === 0));
  const fitting = walks.filter(
    (times) => times[0] === 0 && times.every((time, i) => (time ?? -1) >= (times[i - 1] ?? 0)),
  );
  const whole = lines.filter(({ length }) => length % size === 0).length;
  // Two waypoints each could be any table, unless all end together.
  const telling =
    size === 4 ||
    walks.some(({ length }) => length > 2) ||
    (fitting.length === walks.length && new Set(walks.flatMap((times) => times.slice(1))).size === 1);
  // One line may be damaged, or be cut off where the head ends.
  const enough = Math.max(lines.length - 1, 1);
  return telling && fitting.length >= enough && (whole >= enough || (lines[0]?.length ?? 0) > 100);
}

export function readBonnMotion(file: TraceFile, head: string[]): Source {
  const size = waypointSize(head);
  const names = size === 3 ? '"t x y", or "t x y z" below a line "#3D"' : '"t x y z"';
  function* rows(): Generator<Row> {
    let count = 0;
    for (const { number, text } of filledLines(file, MAX_LINE_LENGTH)) {
      const numbers = wordsOf(text).map((word) => {
        const value = readPlain(word);
        if (value === undefined) throw badLine(file, number, `${quoted(word)} is not a number`);
        return value;
      });
      if (numbers.length % size !== 0)
        throw badLine(file, number, `its ${numbers.length} numbers are not waypoints of ${names}`);
      if (numbers[0] !== 0 && !file.options?.format)
        throw badLine(
          file,
          number,
          'it does not start at time 0 like the others: give --format or --columns',
        );
      const node = `${count++}`;
      for (let at = 0; at < numbers.length; at += size) {
        const [time, x, y] = numbers.slice(at, at + 3) as [number, number, number];
        if (time < (numbers[at - size] ?? time))
          throw badLine(file, number, `time runs backwards at ${time}, if its waypoints are ${names}`);
        yield { kind: 'position', time, node, x, y };
      }
    }
  }
  const columns = (['time', 'x', 'y', 'skip'] as const).slice(0, size);
  return { understood: { format: 'bonnmotion', columns, timeUnit: 's', lengthUnit: 'm' }, rows };
}

function waypointSize(head: string[]): number {
  return head.some((text) => text.trim() === '#3d') ? 4 : 3;
}

function wordsOf(text: string): string[] {
  return text.trim().split(/\s+/);
}
