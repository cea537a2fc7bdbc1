import type english from '../locales/en/groups.json';

declare module '../i18n.ts' {
  interface Namespaces {
    groups: typeof english;
  }
}
