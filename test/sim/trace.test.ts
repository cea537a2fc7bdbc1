import { gzipSync } from 'node:zlib';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { Refusal } from '../../src/core/util/refusal.ts';
import { changesFrom } from '../../src/sim/trace/changes.ts';
import { linesOf } from '../../src/sim/trace/lines.ts';
import { openTrace } from '../../src/sim/trace/trace.ts';
import { quick } from '../support/seeded.ts';
import { fileOf } from './support.ts';

const rowsOf = (content) => [...openTrace(fileOf(content)).rows()];
const changes = (content, start = 0) =>
  [...changesFrom(start, rowsOf(content))].map(({ time, a, b, up }) => `${time} ${a}${up ? '+' : '-'}${b}`);
const join = (rows, separator = ',', end = '\n') => rows.map((row) => row.join(separator) + end).join('');
const commas = (rows) => rows.map((row) => row.map((field) => field.replace('.', ',')));
const utf32 = (text) => Buffer.from(Uint32Array.from([...text], (letter) => letter.codePointAt(0)).buffer);

const TABLES = {
  events: ['0.5 CONN 1 2 up', '10.25 CONN 2 3 up', '1030 CONN 2 1 down'],
  contacts: ['t i j', '20 1 2', '40 2 3', '1060 1 3'],
  positions: ['time node x y', '0 zoë 1.5 -2', '0.4 bob 3.125 4', '1000 zoë 2.5 -1.75'],
};

describe.each(Object.entries(TABLES))('%s', (format, lines) => {
  const rows = lines.map((line) => line.split(' '));
  const clean = join(rows);

  test('is recognised', () => {
    expect(openTrace(fileOf(clean)).format).toBe(format);
    expect(rowsOf(clean)).toHaveLength(3);
  });

  test.each([
    ['tabs and CRLF', join(rows, '\t', '\r\n')],
    ['spaces and CR', join(rows, '   ', '\r')],
    ['a comma and a space', join(rows, ', ')],
    ['semicolons and decimal commas', join(commas(rows), ';')],
    ['quoted decimal commas', join(commas(rows).map((row) => row.map((field) => `"${field}"`)))],
    ['a byte-order mark', `\ufeff${clean}`],
    ['UTF-16', Buffer.from(`\ufeff${clean}`, 'utf16le')],
    ['unmarked big-endian UTF-16', Buffer.from(clean, 'utf16le').swap16()],
    ['UTF-32', utf32(`\ufeff${clean}`)],
    ['a legacy code page', Buffer.from(clean, 'latin1')],
    ['gzip', gzipSync(clean)],
    ['capitals', clean.toUpperCase()],
    ['empty rows and comments', `# by hand\n${join(rows, ',', '\n,,,\n\n')}`],
    ['a title', `2026 march on the square\n\n${clean}`],
    ['empty columns around it', join(rows.map((row) => ['', ...row, '']))],
    ['no header', join(rows.slice(-3))],
    ['its rows reversed', join([...rows.slice(0, -3), ...rows.slice(-3).reverse()])],
  ])('reads the same with %s', (_name, content) => {
    expect(rowsOf(content)).toEqual(rowsOf(clean));
  });
});

test('columns are found by name, and others are passed over', () => {
  expect(rowsOf('Y (m),speed,Node ID,X (m),Time [s]\n2,9,a,1,5')).toEqual([
    { kind: 'position', time: 5, node: 'a', x: 1, y: 2 },
  ]);
  expect(rowsOf('20 1 2 3B 4A')).toEqual([{ kind: 'contact', time: 20, a: '1', b: '2' }]);
  expect(rowsOf('t,i,j,weight\n20,1,2,7')).toEqual(rowsOf('20 1 2'));
  expect(rowsOf('t,i,j\ns,-,-\n20,1.0,2')).toEqual(rowsOf('20 1 2'));
  expect(rowsOf('1 C m1 a b 100\n2 CONN a b up bluetooth')).toHaveLength(1);
});

test('a contact lasts 20 s, and the next row of the pair prolongs it', () => {
  expect(changes('0 a b\n20 b a\n30 a c\n70 a b\n70 c c')).toEqual([
    '0 a+b',
    '30 a+c',
    '40 a-b',
    '50 a-c',
    '70 a+b',
    '90 a-b',
  ]);
});

test('repeated events and contacts of no length change nothing, and a live link is there at the start', () => {
  const events =
    '0 CONN a b up\n1 CONN b a up\n6 CONN a c down\n7 CONN a c up\n7 CONN c a down\n9 CONN b a down';
  expect(changes(events, 5)).toEqual(['5 a+b', '9 a-b']);
});

test('a file in the order of time is read as it goes', () => {
  let read = 0;
  const chunks = function* () {
    for (read = 0; read < 500; read++) yield Buffer.from(`${1000 + read} a b\n`);
  };
  openTrace({ name: 'long', chunks }).rows().next();
  expect(read).toBe(0);
});

test('a line end that is cut between two chunks counts once', () => {
  const chunks = () => ['abc\r', '\ndef'].map((text) => Buffer.from(text));
  expect([...linesOf({ name: '', chunks })].map(({ text }) => text)).toEqual(['abc', 'def']);
});

test.each([
  ['\n\n', /is empty/],
  ['time,node,x,y\n', /no rows/],
  ['Dear all,\nsee you there', /^Line 1 of test.txt: a trace has rows of/],
  ['0 CONN 1 2 up\n\n5 CONN 1 2 sideways', /^Line 3 .*"sideways", not up or down/],
  ['0 CONN 1 2 up\n5 LINK 1 2 up', /^Line 2 .*not CONN/],
  ['x0 CONN 1 2 up\n5 CONN 1 2 down', /^Line 1 .*time is "x0"/],
  ['20 1 2\n40 1\n60 1 2', /^Line 2 .*"b" is missing/],
  ['time,node,x,y\r\n0,a,1,2\r\n1,a,one,2', /^Line 3 .*x is "one"/],
  ['time,node,x,y\n0,a,1,2\n1,a,1e99,2', /^Line 3 .*x is "1e99"/],
  ['time,node,x,y\n0,a,1,2\n1,a,1,5,2,5', /^Line 3 .*6 fields/],
  ['0;a;1.5;2\n1;a;1,5;2', /^Line 2 .*"1,5"/],
  ['20\t1\t2\n1,040\t1\t2', /^Line 2 .*decimals or thousands/],
  ['980\t1\t2\n1.000\t1\t2', /^Line 2 .*decimals or thousands/],
  ['20,1,2\n#N/A,1,2', /^Line 2 .*"#n\/a"/],
  ['time,node,x\n0,1,9.05', /^Line 1 .*both an x and a y/],
  ['PK\x03\x04', /compressed/],
  [gzipSync('20 1 2').subarray(0, 14), /damaged gzip/],
  ['7'.repeat(200_000), /^Line 1 .*too long/],
])('bad file %# is refused with its cause', (content, cause) => {
  expect(() => rowsOf(content)).toThrow(cause);
});

test('any input gives ordered, finite rows or a refusal of one line', () => {
  const pieces = [
    ...'0123456789 \t\n\n\r,,;|".-e#\0é\ufeff',
    'CONN',
    'up',
    'down',
    '1e999',
    'time,node,x,y\n',
    't i j\n',
  ];
  const noise = fc.array(fc.constantFrom(...pieces), { maxLength: 12 }).map((parts) => parts.join(''));
  const damaged = fc
    .tuple(
      fc.constantFrom(...Object.values(TABLES)),
      fc.constantFrom(' ', ',', ';', '\t'),
      fc.nat(70),
      fc.nat(9),
      noise,
    )
    .map(([lines, separator, at, cut, insert]) => {
      const text = lines.join('\n').replaceAll(' ', separator);
      return text.slice(0, at) + insert + text.slice(at + cut);
    });
  const isSound = (content) => {
    try {
      const rows = rowsOf(content);
      const finite = rows.every(({ time, x = 0, y = 0 }) => Number.isFinite(time + x + y));
      return finite && rows.every(({ time }, i) => i === 0 || time >= rows[i - 1].time);
    } catch (error) {
      return error instanceof Refusal && !error.message.includes('\n');
    }
  };
  const inputs = fc.oneof(damaged, damaged, noise, fc.uint8Array());
  expect(
    fc.check(fc.property(inputs, isSound), quick(Number(process.env.FUZZ_RUNS ?? 2000))).counterexample,
  ).toBeNull();
}, 0);
