import { expect, test } from 'vitest';
import { rate, suggest } from '../../src/renderer/safety/strength/rate.ts';

test.each([
  ['1', 'weak'],
  ['Tehran2026!', 'weak'],
  ['correct horse', 'weak'],
  ['governmentbetweenpeople', 'weak'],
  ['mondaytuesdaywednesdaythursday', 'weak'],
  ['qwertyuiopasdfghjklzxcvbnm', 'weak'],
  ['Dariushkabiri1999', 'weak'],
  ['независимая республика', 'weak'],
  ['آزادی آزادی آزادی آزادی', 'weak'],
  ['پنجره کبوتر آبشار', 'fair'],
  ['four quiet random words', 'strong'],
  ['پنجره کبوتر آبشار ستاره', 'strong'],
  ['k7$Lq!vz0#Tb2x_Wd9', 'strong'],
])('%s is %s', (passphrase, strength) => {
  expect(rate(passphrase, ['Dariushkabiri'])).toBe(strength);
});

test('a suggestion is six words from a long list, and is rated strong', () => {
  const suggestions = Array.from({ length: 50 }, suggest);
  const words = suggestions.flatMap((each) => each.split(' '));
  expect(words).toHaveLength(300);
  expect(new Set(words).size).toBeGreaterThan(270);
  expect(rate(suggestions[0], [])).toBe('strong');
});
