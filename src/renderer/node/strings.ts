import type english from '../locales/en/node.json';

declare module '../i18n.ts' {
  interface Namespaces {
    node: typeof english;
  }
}
