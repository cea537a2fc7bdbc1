import type english from '../locales/en/settings.json';

declare module '../i18n.ts' {
  interface Namespaces {
    settings: typeof english;
  }
}
