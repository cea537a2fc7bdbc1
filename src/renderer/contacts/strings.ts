import type english from '../locales/en/contacts.json';

declare module '../i18n.ts' {
  interface Namespaces {
    contacts: typeof english;
  }
}
