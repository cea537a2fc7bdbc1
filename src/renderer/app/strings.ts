import type english from '../locales/en/app.json';

declare module '../i18n.ts' {
  interface Namespaces {
    app: typeof english;
  }
}
