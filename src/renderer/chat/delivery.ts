/** What the window may truthfully say about one of our own messages. */
import { Check, CheckCheck, Hourglass, TriangleAlert } from 'lucide-react';
import type { Message } from '../../core/api/chat.ts';
import type { Look } from '../ui/Signal.tsx';

/** `sent` is still being resent, `sentOnce` is not, and nobody confirms what is `unconfirmable`. */
export type Delivery = 'waiting' | 'sent' | 'sentOnce' | 'unconfirmable' | 'delivered' | 'givenUp';

/** As in other messengers: one tick has left, and two have arrived. Only giving up is cause for a warning. */
export const DELIVERIES = {
  waiting: { label: 'waiting', look: { icon: Hourglass } },
  sent: { label: 'sent', look: { icon: Check } },
  sentOnce: { label: 'sentOnce', look: { icon: Check } },
  unconfirmable: { label: 'sent', look: { icon: Check } },
  delivered: { label: 'delivered', look: { icon: CheckCheck, tone: 'good' } },
  givenUp: { label: 'givenUp', look: { icon: TriangleAlert, tone: 'warning' } },
} as const satisfies Record<Delivery, { label: string; look: Look }>;

/** Null for someone else's message. Nothing is resent unless the node `hasSlots`. */
export function deliveryOf(
  { state, from, untilConfirmed }: Message,
  isPost: boolean,
  hasSlots: boolean,
): Delivery | null {
  if (state === 'received') return null;
  if (state === 'waiting' || state === 'delivered') return state;
  if (isPost || from === null) return 'unconfirmable';
  if (!untilConfirmed) return 'sentOnce';
  if (state === 'expired') return 'givenUp';
  return hasSlots ? 'sent' : 'sentOnce';
}
