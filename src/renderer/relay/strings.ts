import type english from '../locales/en/relay.json';

declare module '../i18n.ts' {
  interface Namespaces {
    relay: typeof english;
  }
}
