/** What the tray and its dialogs say, from the same language files as the window. */
/// <reference types="vite/types/importMeta.d.ts" />
import { app } from 'electron';
import { createInstance, type ResourceKey } from 'i18next';
import type { Settings } from '../../core/api/settings.ts';
import type english from '../../renderer/locales/en/tray.json';

export type Words = (key: keyof typeof english, value?: number) => string;

const FILES = import.meta.glob<ResourceKey>('../../renderer/locales/*/tray.json', {
  eager: true,
  import: 'default',
});

const i18n = createInstance();
void i18n.init({
  resources: Object.fromEntries(
    Object.entries(FILES).map(([path, tray]) => [path.split('/').at(-2), { tray }]),
  ),
  fallbackLng: 'en',
  defaultNS: 'tray',
  initAsync: false,
  interpolation: { escapeValue: false },
});

export function wordsIn(choice: Settings['language']): Words {
  const lng = choice === 'system' ? systemLanguage() : choice;
  return (key, value) => i18n.t(key, { lng, value });
}

/** With its script, so that "zh-TW" finds "zh-Hant". Any other falls back to the bare language. */
function systemLanguage(): string {
  const { language, script } = new Intl.Locale(app.getLocale() || 'en').maximize();
  return script ? `${language}-${script}` : language;
}
