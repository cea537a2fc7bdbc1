import type english from '../locales/en/card.json';

declare module '../i18n.ts' {
  interface Namespaces {
    card: typeof english;
  }
}
