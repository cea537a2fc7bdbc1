/** Traces, each through its reader and the first seconds of its replay. */
import { scenario } from '../../src/core/api/simulator.ts';
import { utf8 } from '../../src/core/util/bytes.ts';
import { replay } from '../../src/sim/movement/replay.ts';
import { fileOf } from '../sim/support.ts';
import { BONNMOTION, DEGREES, FRAMES, GPX, HAGGLE, NS2, OBSMAT, ONE_MOVEMENT } from '../sim/trace-samples.ts';

const SCENARIO = scenario.parse({ model: 'trace', duration: 600 });

const replaying = (samples, options?) => [
  samples.map(utf8),
  (bytes) => {
    const { spots, advance } = replay(fileOf(bytes, options), SCENARIO);
    for (const second of [0, 3, 12, 599]) {
      const sum = [...advance(second), ...spots].flatMap(Object.values).reduce((a, b) => a + Number(b), 0);
      if (!Number.isFinite(sum)) throw new Error('A link or a place is not a number.');
    }
  },
];

export const TRACES = {
  trace: replaying([
    '0.5 CONN 1 2 up\n10.25 CONN 2 3 up\n1030 CONN 2 1 down\n',
    't\ti\tj\r\n20\t1\t2\r\n40\t2\t3\r\n',
    'time,node,x,y\n0,"zoë",1.5,-2\n0.4,bob,3.125,4\n9,zoë,2.5,-1.75\n',
    '# a note\ntime;node;x;y\n0;a;1,5;2\n1;b;2,5;2\n',
  ]),
  'Haggle trace': replaying([HAGGLE, 'from,to,start,duration (min)\na,b,1,2\nb,c,2,0.5\n']),
  'ONE movement': replaying([ONE_MOVEMENT]),
  'trace in frames': replaying([OBSMAT, FRAMES], { frameRate: 25 }),
  'trace in degrees': replaying([DEGREES]),
  'BonnMotion movement': replaying([BONNMOTION, '#3D\n0 1 2 3 9 4 5 6\n0 7 8 9\n']),
  'ns-2 movement': replaying([NS2]),
  GPX: replaying([GPX]),
};
