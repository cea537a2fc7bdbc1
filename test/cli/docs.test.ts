import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { expect, test } from 'vitest';
import { version } from '../../package.json';
import { DEFAULT_SETTINGS } from '../../src/core/api/settings.ts';
import { commands, events } from '../../src/core/api.ts';
import { fosam } from '../support/process.ts';

const ROOT = join(import.meta.dirname, '../..');
const read = (page) => readFileSync(join(ROOT, page), 'utf8');

/** The names in the first column of the tables under one heading. */
function listedUnder(heading) {
  const [, section] = read('docs/api.md').split(`## ${heading}\n`);
  const cells = [...section.split('\n## ')[0].matchAll(/^\|([^|]+)/gm)].map(([, cell]) => cell);
  return [...cells.join().matchAll(/`(\w+)`/g)].map(([, name]) => name).sort();
}

test.each([
  ['Commands', commands],
  ['Events', events],
  ['Settings', DEFAULT_SETTINGS],
])('the API page lists exactly the %s that there are', (heading, defined) => {
  expect(listedUnder(heading)).toEqual(Object.keys(defined).sort());
});

test('every link between the pages leads to a file and a heading', () => {
  const pages = [
    'README.md',
    ...readdirSync(join(ROOT, 'docs'))
      .filter((name) => name.endsWith('.md'))
      .map((name) => `docs/${name}`),
  ];
  const slugs = (page) =>
    [...read(page).matchAll(/^#+ (.+)/gm)].map(([, title]) =>
      title
        .toLowerCase()
        .replace(/[^\w -]/g, '')
        .replaceAll(' ', '-'),
    );
  const broken = pages.flatMap((page) =>
    [...read(page).matchAll(/\]\((?!https?:)([^)#]*)(?:#([^)]+))?\)/g)]
      .filter(([, path, anchor]) => {
        const target = path ? join(dirname(page), path) : page;
        return !existsSync(join(ROOT, target)) || (anchor && !slugs(target).includes(anchor));
      })
      .map(([link]) => `${page}: ${link}`),
  );
  expect(broken).toEqual([]);
});

test('every command is in the manual, and has help with examples', async () => {
  const { stdout } = await fosam(['--help']);
  const names = [...stdout.split('Commands:')[1].matchAll(/^ {2}([a-z-]+)/gm)]
    .map(([, name]) => name)
    .filter((name) => name !== 'help');
  expect(names.length).toBeGreaterThan(10);
  for (const name of [...names, 'contacts add', 'contacts list']) {
    expect(read('docs/cli.md')).toContain(`| \`${name}`);
    expect((await fosam([...name.split(' '), '--help'])).stdout).toMatch(
      new RegExp(`Examples:\n.*fosam ${name}`),
    );
  }
  expect((await fosam(['--version'])).stdout).toBe(`${version}\n`);
});
