import type english from '../locales/en/notifications.json';

declare module '../i18n.ts' {
  interface Namespaces {
    notifications: typeof english;
  }
}
