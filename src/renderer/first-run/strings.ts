import type english from '../locales/en/first-run.json';

declare module '../i18n.ts' {
  interface Namespaces {
    'first-run': typeof english;
  }
}
