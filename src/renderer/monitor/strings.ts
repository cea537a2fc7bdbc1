import type english from '../locales/en/monitor.json';

declare module '../i18n.ts' {
  interface Namespaces {
    monitor: typeof english;
  }
}
