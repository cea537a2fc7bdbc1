import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { reference } from './reference.ts';

const ROOT = join(import.meta.dirname, '../..');
const read = (path) => readFileSync(join(ROOT, path), 'utf8');

test('the API reference is what the schemas say', async () => {
  await expect(reference()).toMatchFileSnapshot(join(ROOT, 'docs/api-reference.md'));
});

test('every test that the security page names exists, and every claim in its tables names one', () => {
  const page = read('docs/security.md');
  const named = [...page.matchAll(/\[([^\]]+)\]\(\.\.\/(test\/[^)]+)\)/g)];
  expect(named.length).toBeGreaterThan(40);
  expect(named.filter(([, words, file]) => !read(file).includes(words)).map(([link]) => link)).toEqual([]);

  const tables = page.split('\n\n').filter((part) => part.split('\n')[0].endsWith('| shown by |'));
  const rows = tables.flatMap((table) => table.split('\n').slice(2));
  expect([tables.length, rows.filter((row) => !row.includes('](../test/'))]).toEqual([5, []]);
});

test('every file that the architecture page names exists', () => {
  const paths = [...read('docs/architecture.md').matchAll(/`((?:core|main|sim|renderer)\/[\w/.-]+)`/g)];
  expect(paths.length).toBeGreaterThan(20);
  expect(paths.map(([, path]) => path).filter((path) => !existsSync(join(ROOT, 'src', path)))).toEqual([]);
});

test("the README's figures are those of the pages, row by row", () => {
  const rows = [
    ['evaluation', 'the [Cambridge trace]'],
    ['evaluation', 'the [Cambridge trace]'],
    ['evaluation', '625 users'],
    ['evaluation', 'time to sync |'],
    ['evaluation', "time to sync by the paper's rule"],
    ['evaluation', 'delivered, 10% colluding'],
    ['evaluation', '0.3 Mbit/s'],
    ['performance', 'trial decryption, all of it'],
    ['performance', 'trial decryption, all of it'],
    ['performance', 'distinct 512-byte packets'],
  ];
  const figuresIn = (text) => text.match(/\d+([.,]\d+)*(%| m?s\b)?/g);
  const headlines = figuresIn(read('README.md').split('## Figures')[1].split('## ')[0]);
  expect(headlines).toHaveLength(rows.length);
  for (const [at, [page, label]] of rows.entries()) {
    const lines = read(`docs/${page}.md`).split('\n');
    // Without the least and the greatest, which stand in brackets.
    const row = lines.find((line) => line.startsWith(`| ${label}`)).replace(/\(.*?\)/g, '');
    expect(figuresIn(row), label).toContain(headlines[at]);
  }
});
