import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { afterAll, expect, test } from 'vitest';
import { scenario } from '../../src/core/api/simulator.ts';
import { summarise } from '../../src/sim/sweep.ts';
import { cleanUp, fosam, scratchFolder } from '../support/process.ts';
import { SHORT, simulate } from './support.ts';

afterAll(cleanUp);
const sim = (flags, ...more) => fosam(['sim', ...flags.split(' '), ...more]);

test('--json gives the figures of the run, at the top level', async () => {
  const { stdout, code } = await sim('--users 25 --warmup 60 --duration 180 --json');
  expect(code).toBe(0);
  expect(JSON.parse(stdout)).toMatchObject(await simulate(SHORT));
});

test('a sweep runs every combination on every seed, and a file name stays text in both reports', async () => {
  const folder = scratchFolder();
  const [trace, csv, html] = ["=<img src=x>,'.txt", 'runs.csv', 'report.html'].map((name) =>
    join(folder, name),
  );
  writeFileSync(trace, '0 CONN a b up\n100 CONN a b down');
  const flags = '--warmup 0 --interval 10,20 --vote median,paper --runs 2 --seed 7 --json --trace';
  const { stdout, stderr } = await sim(flags, trace, '--csv', csv, '--html', html);
  const points = stdout.trim().split('\n').map(JSON.parse);
  expect(
    points.map(
      ({ scenario, runs }) => `${scenario.interval} ${scenario.vote} ${runs.map(({ seed }) => seed)}`,
    ),
  ).toEqual(['10 median 7,8', '10 paper 7,8', '20 median 7,8', '20 paper 7,8']);
  expect(stderr).toContain('100% of 8 runs');

  const rows = readFileSync(csv, 'utf8').trim().split('\r\n');
  expect(rows).toHaveLength(9);
  expect(rows[1].startsWith(`"'=<img src=x>,'.txt",trace,`)).toBe(true);
  const report = readFileSync(html, 'utf8');
  expect(report.match(/<figure>/g)).toHaveLength(4);
  expect(report).toContain('&#60;img src=x&#62;');
  expect(report).not.toMatch(/<img|<script|https?:|NaN|undefined/);
  expect(report).not.toContain(folder);

  expect((await sim('--trace', trace, '--csv', trace)).stderr).toContain('it is also the trace');
});

test('a run that never agrees counts as the slowest, and one capture is enough', async () => {
  const figures = await simulate({ users: 2, duration: 1 });
  const summary = (...times) =>
    summarise(
      scenario.parse({}),
      [],
      times.map((syncSeconds) => ({ ...figures, syncSeconds, captured: syncSeconds === 9 })),
    );
  expect(summary(null, 100, 9)).toMatchObject({
    syncSeconds: 100,
    captured: true,
    spread: { syncSeconds: [9, null] },
  });
  expect([summary(null, null, 1).syncSeconds, summary(10, 20).syncSeconds]).toEqual([null, 15]);
});

test('a run too short to count anything says so', async () => {
  const { stdout, stderr } = await sim('--users 4 --duration 100');
  expect(stdout).toMatch(/messages counted +0/);
  expect(stderr).toContain('lower --warmup');
});

test.each([
  ['--attackers 10', /from 0 to 0.9/],
  ['--lifetime 90', /one of 60, 600, 3600/],
  ['--relay-at 4', /must be x,y/],
  ['--model trace', /go together/],
  ['--start 5', /only to a trace/],
  ['--trace missing.tsv', /missing.tsv does not exist/],
  ['--trace .', /must be a file/],
  ['--csv missing/runs.csv', /its folder does not exist/],
  ['--users 2,3 --runs 9000', /the limit is 10000/],
])('%s is refused in one line', async (flags, cause) => {
  const { code, stdout, stderr } = await sim(flags);
  expect([code, stdout, stderr.trim().split('\n').length]).toEqual([1, '', 1]);
  expect(stderr).toMatch(cause);
});
