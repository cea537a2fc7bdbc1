import { type RefObject, useEffect, useLayoutEffect, useRef, useState } from 'react';
import type { Message } from '../../core/api/chat.ts';

const BOTTOM_SLACK_PX = 40;

interface Following {
  scroller: RefObject<HTMLDivElement | null>;
  /** The reader is at the newest message, and so the list moves with new ones. */
  following: boolean;
  follow(): void;
  onScroll(): void;
}

function scrollToEnd(element: HTMLElement | null): void {
  if (element) element.scrollTop = element.scrollHeight;
}

function isAtEnd({ scrollHeight, scrollTop, clientHeight }: HTMLElement): boolean {
  return scrollHeight - scrollTop - clientHeight < BOTTOM_SLACK_PX;
}

/** Keeps a list at its end while the reader is there, and otherwise keeps their place. */
export function useFollowing(messages: readonly Message[], hasNewer: boolean): Following {
  const scroller = useRef<HTMLDivElement>(null);
  const [following, setFollowing] = useState(true);
  const previous = useRef({ messages, hasNewer, height: 0 });

  useLayoutEffect(() => {
    const element = scroller.current;
    if (!element) return;
    const before = previous.current;
    const last = messages.at(-1);
    const sought = before.messages.length === 0 && element.querySelector<HTMLElement>('[data-sought="true"]');
    const justWrote =
      last?.state === 'waiting' && !before.hasNewer && !before.messages.some(({ id }) => id === last.id);
    const grewAbove = messages[0]?.id !== before.messages[0]?.id;
    if (sought) {
      sought.scrollIntoView({ block: 'center' });
      sought.focus({ preventScroll: true });
      setFollowing(!hasNewer && isAtEnd(element));
    } else if (following || justWrote) scrollToEnd(element);
    else if (grewAbove) element.scrollTop += element.scrollHeight - before.height;
    previous.current = { messages, hasNewer, height: element.scrollHeight };
  }, [messages, hasNewer, following]);

  // A growing composer or a smaller window would otherwise cover the newest message.
  useEffect(() => {
    const element = scroller.current;
    if (!element) return;
    const observer = new ResizeObserver(() => {
      previous.current.height = element.scrollHeight;
      if (following) scrollToEnd(element);
    });
    observer.observe(element);
    return () => observer.disconnect();
  }, [following]);

  function onScroll(): void {
    if (scroller.current) setFollowing(!hasNewer && isAtEnd(scroller.current));
  }

  return { scroller, following, follow: () => setFollowing(true), onScroll };
}
