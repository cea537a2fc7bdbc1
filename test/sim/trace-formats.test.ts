import { describe, expect, test } from 'vitest';
import { scenario } from '../../src/core/api/simulator.ts';
import { replay } from '../../src/sim/movement/replay.ts';
import { changesFrom } from '../../src/sim/trace/changes.ts';
import { describeReading } from '../../src/sim/trace/describe.ts';
import { openTrace } from '../../src/sim/trace/trace.ts';
import { fileOf } from './support.ts';
import { BONNMOTION, DEGREES, FRAMES, GPX, HAGGLE, NS2, OBSMAT, ONE_MOVEMENT } from './trace-samples.ts';

const open = (content, options?) => openTrace(fileOf(content, options));
const rowsOf = (content, options?) => [...open(content, options).rows()];
const lines = (content, options?) =>
  rowsOf(content, options).map((row) => Object.values(row).slice(1).join(' '));
const changes = (content, options?) =>
  [...changesFrom(0, rowsOf(content, options))].map(
    ({ time, a, b, up }) => `${time} ${a}${up ? '+' : '-'}${b}`,
  );
const apart = (a, b) => Math.hypot(a.x - b.x, a.y - b.y);

/** Where everyone is at each of these seconds of a run, to the metre's tenth. */
function places(content, seconds, settings = {}) {
  const { spots, advance } = replay(fileOf(content), scenario.parse({ duration: 200, ...settings }));
  return seconds.map((second) => {
    advance(second);
    return spots
      .map(({ x, y, present }) => (present ? [x, y].map((v) => Number(v.toFixed(1))) : '-'))
      .join(' ');
  });
}

test.each([
  [HAGGLE, {}, 'haggle (a,b,start,end,skip,skip; times in s): 3 nodes, from 90 s to 800 s'],
  [ONE_MOVEMENT, {}, 'one-movement (time,node,x,y; times in s; lengths in m): 2 nodes, from 0 s to 100 s'],
  [
    OBSMAT,
    { frameRate: 15 },
    'obsmat (frame,node,x,skip,y,skip,skip,skip; 15 frames a second; lengths in m): 2 nodes, from 52 s to 52.4 s',
  ],
  [
    FRAMES,
    { frameRate: 25 },
    'positions (node,frame,x,y,skip; 25 frames a second; lengths in cm): 2 nodes, from 2 s to 3 s',
  ],
  [
    DEGREES,
    {},
    'positions (time,node,lat,lon; times in s; degrees around 60.033,10.001): 2 nodes, from 0 s to 100 s',
  ],
  [BONNMOTION, {}, 'bonnmotion (time,x,y; times in s; lengths in m): 2 nodes, from 0 s to 20 s'],
  [NS2, {}, 'ns2 (times in s; lengths in m): 2 nodes, from 0 s to 17 s'],
  [GPX, {}, 'gpx (time,lat,lon; degrees around 60,10.001): 2 nodes, from 0 s to 20 s'],
])(
  'sample %# is recognised, described, and the same however it is saved',
  (content, options, description) => {
    const trace = open(content, options);
    expect(describeReading(trace)).toBe(description);
    const rows = [...trace.rows()];
    expect(rowsOf(content, { ...options, format: trace.format })).toEqual(rows);
    expect(rowsOf(`\ufeff${content.replaceAll('\n', '\r\n\r\n')}`, options)).toEqual(rows);
    expect(rowsOf(Buffer.from(`\ufeff${content}`, 'utf16le'), options)).toEqual(rows);
    const chunks = () => content.match(/.{1,7}/gs).map((text) => Buffer.from(text));
    expect([...openTrace({ name: '', options, chunks }).rows()]).toEqual(rows);
  },
);

describe('contacts with an end', () => {
  test('a link is live while either device logs it, and one sighting carries nothing', () => {
    expect(changes(HAGGLE)).toEqual(['90 1+2', '200 2+3', '420 1-2', '600 2-3', '700 1+2', '800 1-2']);
    expect(changes('1 2 0 10\n2 1 10 20\n1 2 5 5', { format: 'haggle' })).toEqual(['0 1+2', '20 1-2']);
  });

  test.each([
    ['id1,id2,start,end\n1,2,60,180', {}],
    ['time (min),source,target,duration\n1,1,2,2', {}],
    ['time,from,to,status\n60,1,2,UP\n180,1,2,DOWN', {}],
    ['```\n1e+00 2.0E+00 60 180 1 0\n```', {}],
    ['a,b,start,end\n1,2,1970/01/01 00:01,1970/01/01 00:03', {}],
    ['60000 180000 1 2 9', { columns: ['start', 'end', 'a', 'b'], timeUnit: 'ms' }],
  ])('%j lasts from 60 s to 180 s', (content, options) => {
    expect(changes(content, options)).toEqual(['60 1+2', '180 1-2']);
  });
});

describe('movement', () => {
  test('ONE movement glides between rows, and a node stays after its last', () => {
    expect(places(ONE_MOVEMENT, [0, 5, 12, 150])).toEqual([
      '1.5,1.5 4.5,1.5',
      '11.5,1.5 4.5,1.5',
      '21.5,2.5 4.5,1.5',
      '21.5,46.5 4.5,1.5',
    ]);
    expect(places(ONE_MOVEMENT, [0], { start: 50 })).toEqual(['21.5,21.5 4.5,1.5']);
  });

  test('BonnMotion walks, waits and walks on, in two dimensions or three', () => {
    expect(places(BONNMOTION, [4, 12, 16])).toEqual(['8,0 5.5,10', '20,0 5.5,10', '20,2 5.5,10']);
    expect(places('#3D\n0 0 0 7 4 8 0 7 8 8 4 7\n0 1 2 3', [2, 6])).toEqual(['4,0 1,2', '8,2 1,2']);
  });

  test('a BonnMotion line may be far longer than a row of a table', () => {
    const walk = Array.from({ length: 9000 }, (_, time) => `${time}.0 ${time}.25 7.125`).join(' ');
    expect(open(`${walk}\n${walk}\n`)).toMatchObject({ format: 'bonnmotion', nodes: 2, last: 8999 });
  });

  test('in ns-2 an order cuts short the one before it, and "set" moves a node at once', () => {
    expect(places(NS2, [2, 3, 4, 7, 12, 30])).toEqual([
      '0,0 5.5,10',
      '3,4 5.5,10',
      '6,8 9,10',
      '15,20 9,10',
      '15,10 9,10',
      '15,0 9,10',
    ]);
    expect(places(`${NS2}$ns_ at 3 "$node_(0) setdest 9 9 0"`, [6])).toEqual(['3,4 9,10']);
  });

  test('a GPX track glides within a segment, and waits between two', () => {
    // At 60° north, a thousandth of a degree is 55.6 m to the east and 111.2 m to the north.
    expect(places(GPX, [0, 5, 19, 20, 21])).toEqual([
      '-55.6,0 -',
      '0,0 -55.6,-111.2',
      '55.6,0 -',
      '55.6,111.2 -',
      '- -',
    ]);
  });

  test('GPX files may be joined end to end', () => {
    expect(open(`${GPX}\ufeff${GPX}`).nodes).toBe(4);
  });

  test('a table of positions stays where its latest row put it', () => {
    expect(places('time,node,x,y\n0,a,0,0\n0,b,5,0\n10,a,20,0', [5])).toEqual(['0,0 -']);
  });
});

describe('units', () => {
  test('the third and fifth columns of obsmat are the ground', () => {
    expect(lines(OBSMAT, { frameRate: 15 })).toEqual(['52 1 8.5 3.5', '52 2 8.5 503.5', '52.4 1 9.1 3.6']);
  });

  test.each([
    ['time_ms,id,x (cm),y (cm)\n1500,a,250,-50', {}],
    ['time,id,x,y\nms,,[mm],[mm]\n1500,a,2500,-500', {}],
    ['t,id,x (px),y (px)\n1.5,a,250,-50', { lengthUnit: 'cm' }],
    ['time,frame,id,x,y\n1.5,99,a,2.5,-0.5', {}],
    ['time,frame,id,x,y\n99,15,a,2.5,-0.5', { frameRate: 10 }],
    ['wer;ost;nord;wann\na;2,5;-0,5;1,5', { columns: ['node', 'x', 'y', 'time'] }],
    ['time,id,x,y\n1969-12-31T19:00:01.5-0500,a,2.5,-0.5', {}],
  ])('%j is in seconds and metres once read', (content, options) => {
    expect(lines(content, options)).toEqual(['1.5 a 2.5 -0.5']);
  });

  test('degrees become metres, on the date line too', () => {
    const [a, b, later] = rowsOf(DEGREES);
    expect([apart(a, b), apart(a, later)].map(Math.round)).toEqual([11_120, 111]);
    const [west, east] = rowsOf('t,id,lon,lat\n0,a,179.9999,0\n0,b,-179.9999,0');
    expect(east.x - west.x).toBeCloseTo(22.24, 2);
  });
});

const walkers = (row) => [0, 1, 2, 3].flatMap((step) => [1, 2].map((id) => row(step, id))).join('\n');

test.each([
  ['frame,id,x,y\n0,1,1.5,1.5', /counts frames.*--frame-rate/, { frameRate: 25 }],
  [OBSMAT, /counts frames.*--frame-rate/, { frameRate: 15 }],
  [
    walkers((step, id) => `${780 + 10 * step}\t${id}.0\t${8.25 + step / 2}\t${id}`),
    /frames or seconds.*--frame-rate, or --time-unit s/,
    { timeUnit: 's' },
  ],
  [
    walkers((step, id) => `${id} ${step} ${step / 2} ${-9 * id}`),
    /--columns node,time,x,y/,
    { columns: ['node', 'time', 'x', 'y'] },
  ],
  [
    '0,a,10.00001,20.00001\n0,b,10.10001,20.10001',
    /degrees or in metres.*--columns time,node,lat,lon.*--length-unit m/,
    { lengthUnit: 'm' },
  ],
  ['0,a,47.37,8.54\n0,b,47.38,8.55', /degrees or in metres/, { columns: ['time', 'node', 'lat', 'lon'] }],
  [
    'id,t,x,y\na,0,8.54321,47.3\nb,0,8.55,47.4',
    /--columns node,time,lat,lon \(or node,time,lon,lat/,
    { lengthUnit: 'm' },
  ],
  ['1 2 100 400\n1 3 150 500', /--format positions or --format haggle/, { format: 'haggle' }],
  ['20 1 9 1\n20 1 7 3\n40 1 8 1', /two places at once.*--columns/, { columns: ['time', 'a', 'b'] }],
  ['1 2 100\n1 3 150\n2 3 200', /time first or last/, { columns: ['a', 'b', 'time'] }],
  ['0.0 1.5 2.5\n0.0 7.5 2.5', /fractions.*--format/, { format: 'bonnmotion' }],
  ['0 1 1 100 1 0\n0 2 5 100 1 0', /--format bonnmotion or --format haggle/, { format: 'haggle' }],
  ['0 1 5 7 0\n0 2 9 7 0', /^Line 1 .*its 5 columns.*--columns/, { columns: ['time', 'node', 'x', 'y'] }],
  ['0 a 1.5 2.5 0.1 0.2\n1 a 1.5 2.5 0.1 0.2', /its 6 columns/, { columns: ['time', 'node', 'x', 'y'] }],
  ['id,when,east,north\n1,0,5,2', /^Line 1 .*header.*--columns/, { columns: ['node', 'time', 'x', 'y'] }],
  ['t,id,x (px),y (px)\n0,a,1,2', /unit "px".*--length-unit/, { lengthUnit: 'cm' }],
  ['t,i,j\n45413.41667,1,2', /--time-unit s or --time-unit d/, { timeUnit: 'd' }],
  [
    '1,2008-02-02 15:36:08,116.5,39.9',
    /names no node.*--columns/,
    { columns: ['node', 'time', 'lon', 'lat'] },
  ],
  ['t,i,j\n1700000000000,1,2', /--time-unit/, { timeUnit: 'ms' }],
])('doubtful file %# names the flag that settles it', (content, question, answer) => {
  expect(() => open(content)).toThrow(question);
  expect(rowsOf(content, answer)).not.toEqual([]);
});

test.each([
  [walkers((step, id) => `${step} ${id} ${step + 0.123_456} ${id}`), 'positions'],
  ['0 1 0 0\n0 2 5 0\n600 1 0 0\n600 2 5 0', 'positions'],
  ['0,1,0,3\n0,2,4,5\n600,1,0,3\n600,2,4,5', 'positions'],
  ['zeit,knoten,x,y\n0,a,1,2', 'positions'],
  ['140 1157 1232\n160 1157 1191\n500 1191 1232', 'contacts'],
  ['20 1 2 7 8\n40 2 3 8 7', 'contacts'],
  ['Walk to the park\n0 a 1 2', 'positions'],
  ['# example.org/data, by, me\n0,a,b', 'contacts'],
  ['1 140\t1 157\t1 232', 'contacts'],
  ['0 a b\n20 c d', 'contacts'],
])('plain file %# raises no doubt', (content, format) => {
  expect(open(content).format).toBe(format);
});

test.each([
  ['10.5\tC\tM1\t0\t1\t500\n20.5\tC\tM2\t1\t2\t500', {}, /has no contacts/],
  [`${HAGGLE}1\t2\t900\t850\t3\t100`, {}, /^Line 6 .*ends before it starts/],
  [`${HAGGLE}NaN\t2\t900\t950\t1\t0`, {}, /^Line 6 .*a is "nan"/],
  ['0 a 1 2\n1 a 1 2', { format: 'one-movement' }, /^Line 1 .*minTime/],
  ['t,id,lat,lon\n0,a,120,30', {}, /^Line 2 .*lat is "120".*order/],
  ['t,id,lat,lon\n2023-02-30 10:00,a,1,3', {}, /^Line 2 .*ISO 8601/],
  ['t,id,x (m),y (cm)\n0,a,1,3', {}, /mixes m and cm/],
  ['t,i,j\n0,1,2', { format: 'positions' }, /header is of contacts, not positions/],
  ['0 1 2', { columns: ['time', 'node', 'x'] }, /name one time or frame/],
  ['0 1 2', { columns: ['time', 'node', 'x', 'y'] }, /"y" is missing/],
  ['0 1 2', { columns: ['time', 'a', 'b'], format: 'haggle' }, /are those of contacts/],
  ['0 1 2', { lengthUnit: 'cm' }, /--length-unit does not apply/],
  ['0 1 2', { timeUnit: 's', frameRate: 2 }, /not both/],
  [NS2, { frameRate: 2 }, /own columns and units/],
  [`${BONNMOTION}0 1 2 5 1`, {}, /^Line 3 .*5 numbers/],
  [`${BONNMOTION}0 1 2 5 1 2 4 1 2`, {}, /^Line 3 .*backwards/],
  [`${BONNMOTION}3 1 2`, {}, /^Line 3 .*time 0/],
  [`${NS2}$ns_ at 1 "$node_(2) setdest 1 1 1"`, {}, /^Line 12 .*no place to start/],
  [`${NS2}$ns_ at 1 "$node_(1) setdest 1 1 -1"`, {}, /^Line 12 .*negative/],
  [`${NS2}$ns_ at 9 "$node_(1) setdest 1 1 1e-300"`, {}, /^Line 12 .*never arrive/],
  [`${NS2}$node_($i) set X_ [expr 5]`, {}, /^Line 12 .*ns-2 movement has only/],
  [GPX.replace(/<time>1970.*?<\/time>/, ''), {}, /^Line 5 .*no time/],
  [GPX.replace('lat="60.000"', 'lat="60,000"'), {}, /^Line 5 .*lat is "60,000"/],
  [GPX.replace('</gpx>', ''), {}, /ends in the middle/],
  [GPX.replace('</trkseg>', ''), {}, /XML is broken/],
  ['<!DOCTYPE gpx [<!ENTITY a "b">]><gpx>&a;</gpx>', {}, /XML is broken/],
  [`<gpx>${'<a>'.repeat(99)}`, {}, /nested too deeply/],
  ['<gpx><rte><rtept lat="1" lon="1"/></rte></gpx>', {}, /no track/],
  ['<?xml version="1.0"?><kml/>', {}, /"kml", and not GPX/],
])('bad file %# is refused with its cause', (content, options, cause) => {
  expect(() => open(content, options)).toThrow(cause);
});
