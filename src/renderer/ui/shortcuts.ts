/** Shortcuts go by the key's place, so that they work on a Persian or Russian layout too. */
import { useWindowEvent } from './useWindowEvent.ts';

/** Ctrl, or ⌘ on a Mac, and Shift, and a letter. */
export interface Shortcut {
  letter: string;
  /** As it is written for the user. */
  label: string;
}

export function shortcut(letter: string): Shortcut {
  return { letter, label: navigator.userAgent.includes('Mac') ? `⇧⌘${letter}` : `Ctrl+Shift+${letter}` };
}

export function useShortcut({ letter }: Shortcut, action: () => void): void {
  useWindowEvent('keydown', (event) => {
    if (!(event.ctrlKey || event.metaKey) || !event.shiftKey || event.altKey || event.code !== `Key${letter}`)
      return;
    event.preventDefault();
    action();
  });
}
