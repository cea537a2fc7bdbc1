/** GPX: each track is a node. Waypoints and routes are places and plans, not movement. */
import sax from 'sax';
import { DEGREE_LIMITS, projected } from './degrees.ts';
import { normalise, quoted, readDate, readPlain } from './fields.ts';
import { badLine, badTrace, type TraceFile, textOf } from './lines.ts';
import type { Position, Source } from './source.ts';

const POINT = 'gpx/trk/trkseg/trkpt';
const MAX_DEPTH = 64;
const MAX_TIME_LENGTH = 1024;

export function looksLikeXml(head: string[]): boolean {
  return /^\s*<(\?xml|!|([\w.-]+:)?gpx\b)/.test(head.find((text) => text.trim()) ?? '');
}

export function readGpx(file: TraceFile): Source {
  return projected({
    understood: { format: 'gpx', columns: ['time', 'lat', 'lon'] },
    rows: () => pointsOf(file),
  });
}

function* pointsOf(file: TraceFile): Generator<Position> {
  // It neither fetches nor expands the entities that a document declares.
  const parser = sax.parser(true);
  const refuse = (fault: string): Error => badLine(file, parser.line + 1, fault);
  const open: string[] = [];
  const found: Position[] = [];
  let [tracks, clock, resuming] = [0, '', false];
  let place = { x: 0, y: 0 };
  let latest: Position | undefined;

  function degrees(attributes: Record<string, string>, name: 'lat' | 'lon'): number {
    const text = attributes[name];
    if (text === undefined) throw refuse(`a point has no ${name}`);
    const value = readPlain(normalise(text).trim());
    if (value !== undefined && Math.abs(value) <= DEGREE_LIMITS[name]) return value;
    throw refuse(`${name} is ${quoted(text)}, which is not a number of degrees`);
  }

  function closePoint(): void {
    const text = clock.trim();
    if (!text) throw refuse('a point has no time, so this is a route and not a recording');
    const time = readDate(normalise(text));
    if (time === undefined) throw refuse(`time is ${quoted(text)}, which is not an ISO 8601 time`);
    // Nothing was recorded between two segments, so no walk is made up for it.
    if (resuming && latest && latest.time < time) found.push({ ...latest, time });
    latest = { kind: 'position', time, node: `${tracks}`, ...place };
    found.push(latest);
    resuming = false;
  }

  parser.onerror = ({ message }) => {
    throw refuse(`the XML is broken: ${quoted(normalise(message.split('\n')[0] ?? ''))}`);
  };
  parser.onopentag = ({ name, attributes }) => {
    if (open.push(name.slice(name.indexOf(':') + 1)) > MAX_DEPTH)
      throw refuse('the XML is nested too deeply');
    const path = open.join('/');
    if (open[0] !== 'gpx') throw badTrace(file, `is XML that begins with ${quoted(name)}, and not GPX`);
    // Several people's files may be joined end to end, and the parser would stop at the second root.
    if (path === 'gpx') Object.assign(parser, { closedRoot: false });
    if (path === 'gpx/trk') [tracks, latest] = [tracks + 1, undefined];
    if (path === 'gpx/trk/trkseg') resuming = true;
    if (path !== POINT) return;
    const values = attributes as Record<string, string>;
    [place, clock] = [{ x: degrees(values, 'lon'), y: degrees(values, 'lat') }, ''];
  };
  parser.ontext = parser.oncdata = (text) => {
    if (open.join('/') === `${POINT}/time`) clock = (clock + text).slice(0, MAX_TIME_LENGTH);
  };
  parser.onclosetag = () => {
    if (open.join('/') === POINT) closePoint();
    open.pop();
  };

  for (const text of textOf(file)) {
    // Each of the joined files may have a byte-order mark.
    parser.write(text.replaceAll('\ufeff', ''));
    yield* found.splice(0);
  }
  if (open.length > 0) throw refuse('the file ends in the middle of the XML');
  parser.close();
}
