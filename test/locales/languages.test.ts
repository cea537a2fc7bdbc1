import { expect, test } from 'vitest';
import { LANGUAGES } from '../../src/core/api/settings.ts';
import { bestMatch, OFFERED } from '../../src/renderer/language/languages.ts';

test('the picker offers every language of the setting', () => {
  expect(OFFERED).toEqual(LANGUAGES);
});

test.each([
  [['fa-IR', 'en'], 'fa'],
  [['en-GB', 'fa'], 'en'],
  [['de', 'es-419'], 'es'],
  [['AR-eg'], 'ar'],
  [['zh-TW'], 'zh-Hant'],
  [['zh-HK'], 'zh-Hant'],
  [['zh-Hant-CN'], 'zh-Hant'],
  [['zh-CN', 'zh'], 'en'],
  [['C', '', 'uk-UA'], 'uk'],
  [[], 'en'],
])('a browser that asks for %j gets %s', (preferred, language) => {
  expect(bestMatch(preferred)).toBe(language);
});
