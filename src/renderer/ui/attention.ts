/** Whether someone can be taken to be looking at the window. */
export function hasAttention(): boolean {
  return document.visibilityState === 'visible' && document.hasFocus();
}

export function isDialogOpen(): boolean {
  return document.querySelector('dialog[open]') !== null;
}
