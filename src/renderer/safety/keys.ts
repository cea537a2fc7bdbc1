import { shortcut } from '../ui/shortcuts.ts';

export const LOCK_KEYS = shortcut('L');
export const WIPE_KEYS = shortcut('X');
