import type english from '../locales/en/language.json';

declare module '../i18n.ts' {
  interface Namespaces {
    language: typeof english;
  }
}
