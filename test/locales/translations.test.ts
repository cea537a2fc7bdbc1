import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { LANGUAGES } from '../../src/core/api/settings.ts';

const LOCALES = join(import.meta.dirname, '../../src/renderer/locales');
const PLURAL = /_(zero|one|two|few|many|other)$/;
const CODES = 'node.codes.';

interface Tree {
  [key: string]: Tree | string;
}
type Strings = Map<string, string>;

function flatten(tree: Tree | string, path: string): [string, string][] {
  if (typeof tree === 'string') return [[path, tree]];
  return Object.entries(tree).flatMap(([key, branch]) => flatten(branch, `${path}.${key}`));
}

function stringsOf(language: string): Strings {
  const folder = join(LOCALES, language);
  return new Map(
    readdirSync(folder).flatMap((file) =>
      flatten(JSON.parse(readFileSync(join(folder, file), 'utf8')), file.replace(/\.json$/, '')),
    ),
  );
}

const english = stringsOf('en');

/** i18next looks for `_zero` in every language, so one that English has is needed whatever the grammar. */
function keysNeededIn(language: string): Set<string> {
  const forms = new Intl.PluralRules(language).resolvedOptions().pluralCategories;
  return new Set(
    [...english.keys()].flatMap((key) =>
      PLURAL.test(key) && !key.endsWith('_zero') ? forms.map((form) => key.replace(PLURAL, `_${form}`)) : key,
    ),
  );
}

/** A form that stands for one number only may say it in words, as the Arabic dual does. */
function mayOmitCount(key: string, language: string): boolean {
  const form = key.match(PLURAL)?.[1];
  if (!form) return false;
  const rules = new Intl.PluralRules(language);
  const counts = Array.from({ length: 200 }, (_, count) => count);
  return form === 'zero' || counts.filter((count) => rules.select(count) === form).length === 1;
}

function placeholdersOf(text: string, exceptCount: boolean): string {
  const names = [...text.matchAll(/\{\{\s*(\w+)[^{}]*\}\}/g)].map(([, name]) => name);
  return [...new Set(names)]
    .filter((name) => !(exceptCount && name === 'count'))
    .sort()
    .join();
}

/** English has no words of its own for a refusal. Others may quote the node's. */
function quotedDetail(text: string): string {
  return text.includes('{{detail}}') ? '{{detail}}' : '';
}

function codesOf(strings: Strings): string[] {
  return [...strings.keys()].filter((key) => key.startsWith(CODES)).sort();
}

test('the folders of strings are the languages that can be chosen', () => {
  expect(readdirSync(LOCALES).sort()).toEqual([...LANGUAGES].sort());
});

const translated = LANGUAGES.filter((language) => language !== 'en');

describe.each(translated)('%s', (language) => {
  const strings = stringsOf(language);
  const needed = keysNeededIn(language);

  test('has every English key, in the plural forms of its grammar', () => {
    expect([...needed].filter((key) => !strings.get(key)?.trim())).toEqual([]);
  });

  test('has no other key', () => {
    expect([...strings.keys()].filter((key) => !needed.has(key) && !key.startsWith(CODES))).toEqual([]);
  });

  test('keeps the placeholders', () => {
    const differing = [...strings].filter(([key, text]) => {
      const original = key.startsWith(CODES)
        ? quotedDetail(text)
        : (english.get(key) ?? english.get(key.replace(PLURAL, '_other')) ?? '');
      const exceptCount = mayOmitCount(key, language);
      return placeholdersOf(text, exceptCount) !== placeholdersOf(original, exceptCount);
    });
    expect(differing).toEqual([]);
  });

  test('rewords the same refusals as the others', () => {
    expect(codesOf(strings)).toContain(`${CODES}wrongPassphrase`);
    expect(codesOf(strings)).toEqual(codesOf(stringsOf('fa')));
  });
});
