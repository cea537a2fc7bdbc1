import type english from '../locales/en/unlock.json';

declare module '../i18n.ts' {
  interface Namespaces {
    unlock: typeof english;
  }
}
