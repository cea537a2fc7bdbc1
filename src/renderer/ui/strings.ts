import type english from '../locales/en/ui.json';

declare module '../i18n.ts' {
  interface Namespaces {
    ui: typeof english;
  }
}
