import type english from '../locales/en/keyboard.json';

declare module '../i18n.ts' {
  interface Namespaces {
    keyboard: typeof english;
  }
}
