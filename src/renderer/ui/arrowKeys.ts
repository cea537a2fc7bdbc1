import type { KeyboardEvent } from 'react';

const STEPS: Record<string, number> = { ArrowUp: -1, ArrowDown: 1 };

/** -1 for up, 1 for down, and 0 for any other key. */
export function arrowStep({ key }: { key: string }): number {
  return STEPS[key] ?? 0;
}

/** Up and down move the focus among the items of a list, so that a long one needs only one stop of Tab. */
export function moveFocus(
  event: KeyboardEvent<HTMLElement>,
  selector: string,
  entry: 'first' | 'last',
): void {
  const step = arrowStep(event);
  if (step === 0 || event.altKey) return;
  const items = [...event.currentTarget.querySelectorAll<HTMLElement>(selector)];
  const at = items.findIndex((item) => item.contains(document.activeElement));
  const next = at < 0 ? items.at(entry === 'first' ? 0 : -1) : items[at + step];
  if (!next) return;
  event.preventDefault();
  next.focus();
}
