import { isDialogOpen } from '../ui/attention.ts';
import { type Shortcut, shortcut, useShortcut } from '../ui/shortcuts.ts';

export const KEYS = {
  search: shortcut('F'),
  unread: shortcut('O'),
  details: shortcut('D'),
  add: shortcut('A'),
  group: shortcut('G'),
  card: shortcut('M'),
  list: shortcut('H'),
};

/** Unlike lock and wipe, these wait while a dialog is asking something. */
export function useScreenShortcut(keys: Shortcut, action: () => void): void {
  useShortcut(keys, () => isDialogOpen() || action());
}
