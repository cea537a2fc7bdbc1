import { type FocusEvent, type RefObject, useLayoutEffect, useRef } from 'react';

/**
 * Moves the focus to `refuge` in the very render that removes the focused element, where the browser would drop it.
 * Returns the `onFocus` of the part of the page to watch.
 */
export function useFocusRefuge(refuge: RefObject<HTMLElement | null>): (event: FocusEvent) => void {
  const focused = useRef<Element>(null);
  useLayoutEffect(() => {
    if (focused.current?.isConnected !== false) return;
    focused.current = null;
    if (document.activeElement === document.body) refuge.current?.focus({ preventScroll: true });
  });
  return ({ target }) => {
    focused.current = target;
  };
}
