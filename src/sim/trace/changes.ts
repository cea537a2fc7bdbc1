/** Both kinds of contact trace as one stream of links that come and go, without repeats. */
import { CONTACT_SECONDS, type Row } from './source.ts';

export interface Change {
  time: number;
  a: string;
  b: string;
  up: boolean;
}

/** Links that are live at `start` come up then. A contact of no length carries nothing, and is left out. */
export function* changesFrom(start: number, rows: Iterable<Row>): Generator<Change> {
  const simultaneous = new Map<string, Change>();
  let time = start;
  for (const change of changesOf(rows)) {
    if (change.time > time) {
      yield* simultaneous.values();
      simultaneous.clear();
      time = change.time;
    }
    // A link's changes alternate, so two at one moment undo each other.
    const key = `${change.a}\n${change.b}`;
    if (!simultaneous.delete(key)) simultaneous.set(key, { ...change, time });
  }
  yield* simultaneous.values();
}

function* changesOf(rows: Iterable<Row>): Generator<Change> {
  /** Each live link, with the change that will end it, soonest first. */
  const live = new Map<string, Change>();
  for (const row of rows) {
    if (row.kind === 'position' || row.a === row.b) continue;
    for (const [key, end] of live) {
      if (end.time >= row.time) break;
      live.delete(key);
      yield end;
    }
    const [a, b] = row.a < row.b ? [row.a, row.b] : [row.b, row.a];
    const key = `${a}\n${b}`;
    const up = row.kind !== 'down';
    if (live.delete(key) !== up) yield { time: row.time, a, b, up };
    const lasts = row.kind === 'contact' ? CONTACT_SECONDS : Number.POSITIVE_INFINITY;
    if (up) live.set(key, { time: row.time + lasts, a, b, up: false });
  }
  for (const end of live.values()) if (Number.isFinite(end.time)) yield end;
}
