import type { Settings } from '../../core/api/settings.ts';

export type Language = Exclude<Settings['language'], 'system'>;

/** Each under its own name, so that it can be found by someone who reads no other. */
export const OWN_NAMES: Record<Language, string> = {
  en: 'English',
  fa: 'فارسی',
  ar: 'العربية',
  ru: 'Русский',
  uk: 'Українська',
  es: 'Español',
  'zh-Hant': '繁體中文',
};

export const OFFERED = Object.keys(OWN_NAMES) as Language[];

/** The first of the browser's languages that is offered, else English. */
export function bestMatch(preferred: readonly string[]): Language {
  for (const tag of preferred) {
    const names = namesOf(tag);
    const match = OFFERED.find((language) => names.includes(language));
    if (match) return match;
  }
  return 'en';
}

/** With its script as well, so that "zh-TW" and "zh-HK" find "zh-Hant", and "zh-CN" does not. */
function namesOf(tag: string): string[] {
  try {
    const { language, script } = new Intl.Locale(tag).maximize();
    return [language, `${language}-${script}`];
  } catch {
    // A system can hand on a tag such as "C", which must not keep the window from starting.
    return [];
  }
}
