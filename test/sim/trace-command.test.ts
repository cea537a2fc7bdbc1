import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { afterAll, expect, test } from 'vitest';
import { cleanUp, fosam, scratchFolder, startNode, until } from '../support/process.ts';

afterAll(cleanUp);

const WALK = '1 0 150 -150\n2 0 250 -150\n1 250 150 -150\n2 250 250 -150\n';
const OPTIONS = { columns: ['node', 'frame', 'x', 'y'], frameRate: 25, lengthUnit: 'cm' };
const READING = { format: 'positions', ...OPTIONS, nodes: 2, first: 0, last: 10 };

test('the flags reach the reader, and the terminal, the JSON and the report say what it read', async () => {
  const [trace, html] = ['walk.txt', 'report.html'].map((name) => join(scratchFolder(), name));
  writeFileSync(trace, WALK);
  const flags = '--columns id,frame,x,y --frame-rate 25 --length-unit cm'.split(' ');
  const words = 'positions (node,frame,x,y; 25 frames a second; lengths in cm): 2 nodes, from 0 s to 10 s';
  const text = await fosam(['sim', '--trace', trace, ...flags, '--html', html]);
  expect(text.stdout.split('\n')[0]).toBe(`Read as ${words}.`);
  expect(readFileSync(html, 'utf8')).toContain(words);
  const json = await fosam(['sim', '--trace', trace, ...flags, '--json']);
  expect(JSON.parse(json.stdout).trace).toEqual(READING);
  expect((await fosam(['sim', '--frame-rate', '25'])).stderr).toContain(
    '--frame-rate applies only to a trace',
  );
});

test('the API takes the same options, and its refusal names the cause', async () => {
  const node = await startNode(['relay']);
  const outcome = async (options) => {
    const trace = { name: 'walk.txt', base64: btoa(WALK), ...options };
    await node.call('simulate', { scenario: { model: 'trace' }, trace });
    return until(async () => {
      const simulation = await node.call('simulation');
      return simulation.state !== 'running' && simulation;
    });
  };
  expect((await outcome({ columns: OPTIONS.columns })).failure).toEqual({
    code: 'badTrace',
    error: expect.stringMatching(/walk.txt counts frames.*--frame-rate.*fosam sim --trace/),
  });
  expect(await outcome(OPTIONS)).toMatchObject({ state: 'finished', trace: READING });
});
