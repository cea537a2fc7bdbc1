import type english from '../locales/en/demo.json';

declare module '../i18n.ts' {
  interface Namespaces {
    demo: typeof english;
  }
}
