/** What the tray, the menus and the system's dialogs say, from the same language files as the window. */
/// <reference types="vite/types/importMeta.d.ts" />
import { posix } from 'node:path';
import { app, dialog } from 'electron';
import { createInstance, type Resource, type ResourceKey } from 'i18next';
import type { Settings } from '../../core/api/settings.ts';
import { messageOf } from '../../core/util/refusal.ts';
import type english from '../../renderer/locales/en/tray.json';
import { codeOf } from '../node/dispatch.ts';

export type Word = keyof typeof english;
export type Words = (key: Word, value?: number) => string;

const FILES = import.meta.glob<ResourceKey>('../../renderer/locales/*/{tray,node}.json', {
  eager: true,
  import: 'default',
});

const resources: Resource = {};
for (const [path, strings] of Object.entries(FILES)) {
  const { dir, name } = posix.parse(path);
  const language = posix.basename(dir);
  resources[language] = { ...resources[language], [name]: strings };
}

const i18n = createInstance();
void i18n.init({
  resources,
  fallbackLng: 'en',
  defaultNS: 'tray',
  initAsync: false,
  interpolation: { escapeValue: false },
});

export function wordsIn(choice: Settings['language']): Words {
  return (key, value) => i18n.t(key, { lng: languageOf(choice), value });
}

/** A refusal in that language, which may quote the node's English sentence for a detail. */
function refusalIn(choice: Settings['language'], code: string, sentence: string): string {
  const options = { lng: languageOf(choice), ns: 'node', detail: sentence };
  const key = [`codes.${code}`, 'codes.internal'].find((each) => i18n.exists(each, options));
  return key ? i18n.t(key, options) : sentence;
}

/** Before the settings can be read, and after they have gone, the system's language is all there is. */
export function showFailure(title: Word, error: unknown, choice: Settings['language'] = 'system'): void {
  dialog.showErrorBox(wordsIn(choice)(title), refusalIn(choice, codeOf(error), messageOf(error)));
}

function languageOf(choice: Settings['language']): string {
  return choice === 'system' ? systemLanguage() : choice;
}

/** With its script, so that "zh-TW" finds "zh-Hant". Any other falls back to the bare language. */
function systemLanguage(): string {
  const { language, script } = new Intl.Locale(app.getLocale() || 'en').maximize();
  return script ? `${language}-${script}` : language;
}
