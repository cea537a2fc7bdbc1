import type english from '../locales/en/chat.json';

declare module '../i18n.ts' {
  interface Namespaces {
    chat: typeof english;
  }
}
