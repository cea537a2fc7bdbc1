/** Each file `locales/<language>/<namespace>.json` is found by its place; there is no list to keep. */
import i18next, { type Resource, type ResourceKey } from 'i18next';
import { initReactI18next } from 'react-i18next';
import { bestMatch, type Language } from './language/languages.ts';
import { settings } from './state/settings.ts';

/** Each folder's `strings.ts` adds its English file here, so that a wrong key fails the type check. */
// biome-ignore lint/suspicious/noEmptyInterface: filled by declaration merging
export interface Namespaces {}

declare module 'i18next' {
  interface CustomTypeOptions {
    defaultNS: 'app';
    resources: Namespaces;
  }
}

function bundledResources(): Resource {
  const files = import.meta.glob<ResourceKey>('./locales/*/*.json', { eager: true, import: 'default' });
  const resources: Resource = {};
  for (const [path, strings] of Object.entries(files)) {
    const [language = '', namespace = ''] = path
      .replace(/\.json$/, '')
      .split('/')
      .slice(-2);
    resources[language] = { ...resources[language], [namespace]: strings };
  }
  return resources;
}

/** Until the node has answered, the browser's languages are all there is to go by. */
function wantedLanguage(): Language {
  const choice = settings.get()?.language ?? 'system';
  return choice === 'system' ? bestMatch(navigator.languages) : choice;
}

function followChoice(): void {
  const language = wantedLanguage();
  if (language !== i18next.language) void i18next.changeLanguage(language);
}

export function setupLanguages(): void {
  i18next.on('languageChanged', (language) => {
    document.documentElement.lang = language;
    document.documentElement.dir = i18next.dir(language);
  });
  void i18next.use(initReactI18next).init({
    resources: bundledResources(),
    lng: wantedLanguage(),
    fallbackLng: 'en',
    defaultNS: 'app',
    initAsync: false,
    // React escapes what it renders.
    interpolation: { escapeValue: false },
  });
  settings.subscribe(followChoice);
  window.addEventListener('languagechange', followChoice);
}
