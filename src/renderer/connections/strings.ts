import type english from '../locales/en/connections.json';

declare module '../i18n.ts' {
  interface Namespaces {
    connections: typeof english;
  }
}
