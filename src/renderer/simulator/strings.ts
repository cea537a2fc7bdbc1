import type english from '../locales/en/simulator.json';

declare module '../i18n.ts' {
  interface Namespaces {
    simulator: typeof english;
  }
}
