import { cpSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { afterAll, beforeAll, expect, test } from 'vitest';
import { epochAt, startOf } from '../../src/core/clock/epoch.ts';
import { cardFromText } from '../../src/core/formats/card-text.ts';
import { cleanUp, fosam, scratchFolder, startNode } from '../support/process.ts';

const folder = scratchFolder();
const file = (name) => join(folder, name);
const epoch = epochAt(Date.now()) + 10;
let copies = 0;

/** Runs a command as one of the two people, at the start of an epoch. */
const as = (profile, at, args, input) =>
  fosam([...args, '--profile', file(profile), '--clock-skew', String((startOf(at) - Date.now()) / 1000)], {
    input,
  });
const seal = (text, ...args) => as('ali', epoch, ['seal', '--to', file('bo.txt'), ...args], text);

function copyOfBo() {
  const name = `bo-${copies++}`;
  cpSync(file('bo'), file(name), { recursive: true });
  return name;
}

beforeAll(async () => {
  for (const name of ['ali', 'bo'])
    writeFileSync(file(`${name}.txt`), (await as(name, epoch, ['card', '--name', name])).stdout);
});
afterAll(cleanUp);

test('the card stays the same until it is renamed', async () => {
  const profile = copyOfBo();
  const cards = [];
  for (const args of [[], ['--name', 'bo'], ['--name', ' Bo \u202e B ']]) {
    cards.push(cardFromText((await as(profile, epoch, ['card', ...args])).stdout));
  }
  expect(cards.map(({ name, serial }) => [name, serial])).toEqual([
    ['bo', 1],
    ['bo', 1],
    ['Bo B', 2],
  ]);
  expect(new Set(cards.map(({ fingerprint }) => fingerprint)).size).toBe(1);
});

test('contacts add prints the fingerprint, and remembers it', async () => {
  const profile = copyOfBo();
  const { fingerprint } = cardFromText((await as('ali', epoch, ['card'])).stdout);
  expect((await as(profile, epoch, ['contacts', 'add', file('ali.txt')])).stdout).toBe(`${fingerprint}\n`);
  expect((await as(profile, epoch, ['contacts', 'list'])).stdout).toBe(`${fingerprint}  ali\n`);
});

test.each([
  ['60', 0],
  ['600', 18],
  ['3600', 118],
])('a packet of %s s opens through the epoch after its target and never after', async (lifetime, ahead) => {
  const profile = copyOfBo();
  const { bytes } = await seal('سلام\n', '--lifetime', lifetime);
  expect(bytes.readUInt32BE(1)).toBe(epoch + ahead);
  const results = [];
  for (const at of [epoch, epoch + ahead + 1, epoch + ahead + 2, epoch]) {
    const { code, stdout } = await as(profile, at, ['open'], bytes);
    results.push([code, stdout]);
  }
  expect(results).toEqual([
    [0, 'سلام\n'],
    [0, 'سلام\n'],
    [1, ''],
    [1, ''],
  ]);
});

test('an anonymous short message is 512 bytes', async () => {
  const { bytes } = await seal(Buffer.from('\ufeffhello', 'utf16le'), '--anonymous');
  expect([bytes.length, (await as('bo', epoch, ['open'], bytes)).stdout]).toEqual([512, 'hello']);
});

test('each failure is one sentence on stderr and a non-zero exit', async () => {
  const { bytes } = await seal('hello');
  writeFileSync(file('cut.txt'), (await as('bo', epoch, ['card'])).stdout.slice(0, 700));
  const cases = [
    [() => as('ali', epoch, ['open'], bytes), 'not for this profile'],
    [() => as('bo', epoch, ['open'], bytes.subarray(0, 500)), 'no packet size'],
    [() => as('bo', epoch, ['open'], Buffer.from(bytes).fill(0, 5, 53)), 'invalid point'],
    [() => seal('x'.repeat(10_241)), '10,240'],
    [() => seal(Buffer.from([0x68, 0xe9])), 'not valid UTF-8'],
    [() => seal('hi', '--lifetime', '5'), '60, 600, 3600'],
    [() => as('ali', epoch, ['contacts', 'add', file('cut.txt')]), 'cut off'],
    [() => as('ali', epoch, ['card', '--name', 'n'.repeat(65)]), 'limit is 64'],
    [() => as('ali.txt', epoch, ['card']), 'not a folder'],
    [() => as('ali', epoch, ['run', '--no-ble', '--peer', 'nowhere']), 'host and a port'],
  ];
  for (const [run, cause] of cases) {
    const { code, stdout, stderr } = await run();
    expect([code, stdout, stderr.trimEnd().split('\n')]).toEqual([1, '', [expect.stringContaining(cause)]]);
  }
});

test('a profile serves one process at a time, and a port one listener', async () => {
  const profile = file(copyOfBo());
  const node = await startNode(['run', '--profile', profile, '--listen', '127.0.0.1:0']);
  expect((await fosam(['card', '--profile', profile])).stderr).toContain('in use by another FoSAM');
  expect(
    (await fosam(['relay', '--no-ble', '--profile', profile, '--listen', node.listen])).stderr,
  ).toContain('port is in use');
  await node.stop('SIGKILL');
  expect((await fosam(['card', '--profile', profile])).stdout.trim()).toBe(node.card);
});
