import type { KeyboardEvent } from 'react';

/** Safari ends a composition before its Enter arrives, and then marks that key with this code alone. */
const IME_KEY_CODE = 229;

/** Enter submits. With Shift it starts a new line, and inside an input method it only picks a word. */
export function submitOnEnter(event: KeyboardEvent<HTMLTextAreaElement>): void {
  const composing = event.nativeEvent.isComposing || event.keyCode === IME_KEY_CODE;
  if (event.key !== 'Enter' || event.shiftKey || composing) return;
  event.preventDefault();
  event.currentTarget.form?.requestSubmit();
}
