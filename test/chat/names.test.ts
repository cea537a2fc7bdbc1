import confusables from 'unhomoglyph/data.json' with { type: 'json' };
import { expect, test } from 'vitest';
import { ownName, skeleton, tidyName } from '../../src/core/chat/names.ts';

test.each([
  ['Omid', 'Օmid'],
  ['Omid', '0rnid'],
  ['Omid', 'OMID'],
  ['Ali', 'AIi'],
  ['Ava', 'Aνa'],
  ['Nima', 'Νima'],
  ['Sara', 'Ꮪara'],
  ['Mina', '𝐌𝐢𝐧𝐚'],
  ['Mina', 'Mi\u200bna\u2800'],
  ['Нина', 'нина'],
  ['Виктор', 'ВИКТОР'],
  ['علی', 'علي'],
  ['فاطمه', 'فاطمة'],
  ['力', 'カ'],
])('%s and %s look alike', (one, other) => {
  expect(skeleton(one)).toBe(skeleton(other));
});

test('names that a reader tells apart stay apart', () => {
  const names = [
    'Omid',
    'Amid',
    'Mina',
    'Nina',
    'Hina',
    'Vina',
    'Нина',
    'Вера',
    'مینا',
    'سینا',
    'نیما',
    '小明',
    '小美',
  ];
  expect(new Set(names.map(skeleton)).size).toBe(names.length);
});

test('no character that Unicode confuses with a Latin letter makes a new name', () => {
  const likeLatin = Object.entries(confusables).filter(([, latin]) => /^[a-z]+$/i.test(latin));
  expect(likeLatin.length).toBeGreaterThan(1000);
  expect(likeLatin.filter(([other, latin]) => skeleton(`a${other}a`) !== skeleton(`a${latin}a`))).toEqual([]);
});

test.each(['\u200b', '\u200d \u200c', '\u3164', '\u2800', '\u0301', '\u00ad', '\u{e0041}', '✓'])(
  'a name of %j shows as none, and cannot be chosen',
  (name) => {
    expect(tidyName(name)).toBe('');
    expect(() => ownName(name)).toThrow('would show as empty');
  },
);

test('no name at all is still allowed, as for a node without a window', () => {
  expect(['', '  '].map(ownName)).toEqual(['', '']);
});
