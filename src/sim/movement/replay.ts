/** Movement from a trace. The users are those who take part between `start` and its end. */
import { PARAMETERS, type Point, type Scenario } from '../../core/api/simulator.ts';
import type { TraceFormat } from '../../core/api/trace.ts';
import { type Change, changesFrom } from '../trace/changes.ts';
import { badTrace, type TraceFile } from '../trace/lines.ts';
import { between, type Waypoint } from '../trace/source.ts';
import { openTrace, type Trace } from '../trace/trace.ts';
import type { Movement, Spot, Wiring } from './movement.ts';

/** Positions are sampled to about this many for placing relays. */
const HAUNTS = 4096;

interface Span {
  start: number;
  duration: number;
}

interface Gait {
  /** In a straight line from each row to the next, rather than staying where the latest put it. */
  glides: boolean;
  /** Present after its last row. */
  stays: boolean;
}

/** The formats that have positions, each as its own simulator or standard moves a node. */
const GAITS: Partial<Record<TraceFormat, Gait>> = {
  positions: { glides: false, stays: false },
  obsmat: { glides: false, stays: false },
  gpx: { glides: true, stays: false },
  'one-movement': { glides: true, stays: true },
  ns2: { glides: true, stays: true },
  bonnmotion: { glides: true, stays: true },
};

interface Walker {
  spot: Spot;
  /** The times of its first row and its last. */
  from: number;
  until: number;
  /** Its latest row, and those that have been read ahead. */
  path: Waypoint[];
}

export function replay(file: TraceFile, scenario: Scenario): Movement {
  const trace = openTrace(file);
  const start = scenario.start ?? trace.first;
  const duration = scenario.duration ?? Math.max(Math.ceil(trace.last - start), 1);
  const covered = `covers ${trace.first} s to ${trace.last} s`;
  if (duration > PARAMETERS.duration.max)
    throw badTrace(file, `${covered}, which is over a year: give a start and a duration`);
  const gait = GAITS[trace.format];
  const movement = gait ? walks(trace, gait, { start, duration }) : encounters(trace, { start, duration });
  if (movement.spots.length < 2) {
    throw badTrace(file, `${covered}, and has fewer than two nodes from ${start} s to ${start + duration} s`);
  }
  if (movement.spots.length > PARAMETERS.users.max)
    throw badTrace(file, `has over ${PARAMETERS.users.max} nodes`);
  const { rows: _rows, ...reading } = trace;
  return { ...movement, reading };
}

function walks(trace: Trace, { glides, stays }: Gait, { start, duration }: Span): Movement {
  const people = new Map<string, Walker>();
  let [samplePositions, stride, seen] = [[] as Point[], 1, 0];
  for (const row of trace.rows()) {
    if (row.kind !== 'position') continue;
    const { time, node, x, y } = row;
    const person = people.get(node) ?? { spot: { x, y, present: false }, from: time, until: time, path: [] };
    person.until = time;
    people.set(node, person);
    if (time < start || time > start + duration || seen++ % stride !== 0) continue;
    if (samplePositions.push({ x, y }) > HAUNTS)
      [samplePositions, stride] = [samplePositions.filter((_, i) => i % 2 === 0), 2 * stride];
  }
  const cast = byName(people).filter(
    ({ from, until }) => (stays || until >= start) && from < start + duration,
  );
  const spots = cast.map(({ spot }) => spot);
  const rowsWhile = cursor(trace.rows());

  function readWhile(now: number, due: (row: { time: number }) => boolean): void {
    for (const row of rowsWhile(due)) {
      if (row.kind !== 'position') continue;
      const { path } = people.get(row.node) as Walker;
      if (row.time <= now) path.length = 0;
      path.push(row);
    }
  }

  return {
    spots,
    duration,
    samplePositions: samplePositions.length > 0 ? samplePositions : spots,
    advance(second) {
      const now = start + second;
      readWhile(now, ({ time }) => time <= now);
      for (const { spot, from, until, path } of cast) {
        spot.present = from <= now && (stays || now <= until);
        if (now < from) continue;
        if (glides && now < until) readWhile(now, () => (path.at(-1) as Waypoint).time <= now);
        while ((path[1]?.time ?? Number.POSITIVE_INFINITY) <= now) path.shift();
        const [latest, next] = path as [Waypoint, Waypoint?];
        const { x, y } = next ? between(latest, next, now) : latest;
        Object.assign(spot, { x, y });
      }
      return [];
    },
  };
}

function encounters(trace: Trace, { start, duration }: Span): Movement {
  const changes = (): Generator<Change> => changesFrom(start, trace.rows());
  const names = new Map<string, string>();
  for (const { time, a, b } of changes()) {
    if (time >= start + duration) break;
    names.set(a, a).set(b, b);
  }
  const indices = new Map(byName(names).map((name, index) => [name, index]));
  const changesWhile = cursor(changes());
  const wiring = ({ time, a, b, up }: Change): Wiring => ({
    at: Math.floor(1000 * (time - start)),
    a: indices.get(a) as number,
    b: indices.get(b) as number,
    up,
  });
  return {
    spots: ring(indices.size),
    duration,
    samplePositions: null,
    advance: (second) => [...changesWhile(({ time }) => time < start + second + 1)].map(wiring),
  };
}

/** Sorted, so that the order of the rows does not decide who gets which clock. */
function byName<Value>(named: Map<string, Value>): Value[] {
  return [...named].sort(([a], [b]) => (a < b ? -1 : 1)).map(([, value]) => value);
}

/** Returns the function that takes the next items, for as long as they are due. */
function cursor<Item>(items: Iterator<Item>): (due: (item: Item) => boolean) => Generator<Item> {
  let next: IteratorResult<Item> | undefined;
  return function* (due) {
    for (next ??= items.next(); !next.done && due(next.value); next = items.next()) yield next.value;
  };
}

function ring(count: number): Spot[] {
  return Array.from({ length: count }, (_, i) => {
    const angle = (2 * Math.PI * i) / count;
    return { x: 10 * Math.cos(angle), y: 10 * Math.sin(angle), present: true };
  });
}
