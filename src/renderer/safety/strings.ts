import type english from '../locales/en/safety.json';

declare module '../i18n.ts' {
  interface Namespaces {
    safety: typeof english;
  }
}
