/** ns-2's movement scripts, as setdest, BonnMotion and SUMO write them, turned into waypoints. */
import type { Point } from '../../core/api/simulator.ts';
import { isBlank, LARGEST, quoted, readPlain } from './fields.ts';
import { badLine, filledLines, type TraceFile } from './lines.ts';
import { between, type Position, type Source, type Waypoint } from './source.ts';

/** Head for a place at a speed or, without one, be there at once. */
interface Order extends Partial<Point> {
  line: number;
  time: number;
  speed?: number;
}

interface Script extends Partial<Point> {
  line: number;
  orders: Order[];
}

const STATEMENT =
  /^(?:\$ns_? at (?<at>\S+) )?\\?\$node_?\((?<node>\d+)\) (?:set (?<axis>[xyz])_ (?<value>\S+)|setdest (?<x>\S+) (?<y>\S+) (?<speed>\S+))$/;
/** The hop counts that setdest adds for ns-2's own statistics. */
const GOD = /^(\$ns_? at \S+ )?\$god_ |^set god_ /;

export function looksLikeNs2(head: string[]): boolean {
  return head.some((text) => !isBlank(text) && /\$node_?\(/.test(text));
}

export function readNs2(file: TraceFile): Source {
  const rows = [...scriptsOf(file)].flatMap(([node, script]) =>
    waypointsOf(file, node, script).map(
      ({ time, x, y }): Position => ({ kind: 'position', time, node, x, y }),
    ),
  );
  return {
    understood: { format: 'ns2', columns: [], timeUnit: 's', lengthUnit: 'm' },
    rows: () => rows.values(),
  };
}

function scriptsOf(file: TraceFile): Map<string, Script> {
  const scripts = new Map<string, Script>();
  for (const { number: line, text } of filledLines(file)) {
    const statement = text
      .replace(/;\s*(#.*)?$/, '')
      .replace(/["“”{}\s]+/g, ' ')
      .trim();
    if (GOD.test(statement)) continue;
    const { at, node, axis, value, x, y, speed } = STATEMENT.exec(statement)?.groups ?? {};
    if (!node)
      throw badLine(
        file,
        line,
        'ns-2 movement has only "$node_(0) set X_ 5" and "$ns_ at 1 "$node_(0) setdest 5 5 1""',
      );
    const read = (word = '', least = -LARGEST): number => {
      const number = readPlain(word);
      if (number !== undefined && number >= least) return number;
      throw badLine(file, line, `${quoted(word)} is ${number === undefined ? 'not a number' : 'negative'}`);
    };
    const script = scripts.get(node) ?? { line, orders: [] };
    scripts.set(node, script);
    const time = read(at ?? '0', 0);
    if (!axis) script.orders.push({ line, time, x: read(x), y: read(y), speed: read(speed, 0) });
    else if (axis === 'z') read(value);
    else if (at) script.orders.push({ line, time, [axis]: read(value) });
    else script[axis as 'x' | 'y'] = read(value);
  }
  return scripts;
}

function waypointsOf(file: TraceFile, node: string, script: Script): Waypoint[] {
  const orders = script.orders.sort((a, b) => a.time - b.time);
  const [x, y] = (['x', 'y'] as const).map(
    (axis) =>
      script[axis] ??
      orders.find((order) => order.time === 0 && order.speed === undefined && axis in order)?.[axis],
  );
  if (x === undefined || y === undefined)
    throw badLine(file, script.line, `node ${node} has no place to start from: set its X_ and Y_`);
  const path: Waypoint[] = [{ time: 0, x, y }];
  for (const order of orders) {
    const here = stopAt(path, order.time);
    const [x, y] = [order.x ?? here.x, order.y ?? here.y];
    if (order.speed === 0) continue;
    const time = here.time + (order.speed ? Math.hypot(x - here.x, y - here.y) / order.speed : 0);
    if (time > LARGEST) throw badLine(file, order.line, 'at that speed the node would never arrive');
    path.push({ time, x, y });
  }
  return path;
}

/** Ends the path where the node is at `time`: a new order cuts short the one before it. */
function stopAt(path: Waypoint[], time: number): Waypoint {
  const goal = path.at(-1) as Waypoint;
  if (goal.time === time) return goal;
  let here = { ...goal, time };
  if (goal.time > time) {
    path.pop();
    here = { ...between(path.at(-1) as Waypoint, goal, time), time };
  }
  path.push(here);
  return here;
}
