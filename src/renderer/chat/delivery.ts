/** What the window may truthfully say about one of our own messages. */
import { CheckCheck, Hourglass, Radio, TimerOff } from 'lucide-react';
import type { Message } from '../../core/api/chat.ts';
import type { Look } from '../ui/Signal.tsx';

type OwnState = Exclude<Message['state'], 'received'>;

interface Delivery {
  look: Look;
  /** The keys of its words, and of the sentence that explains them. */
  label: OwnState | 'ended';
  meaning: OwnState | 'ended' | 'unconfirmable';
}

/** Other messengers have taught everyone that a tick means arrival, so only `delivered` has one. */
const LOOKS: Record<OwnState, Look> = {
  waiting: { icon: Hourglass },
  onMesh: { icon: Radio },
  delivered: { icon: CheckCheck, tone: 'good' },
  expired: { icon: TimerOff, tone: 'warning' },
};

/** Null for someone else's message. */
export function deliveryOf({ state, from }: Message, isPost: boolean): Delivery | null {
  if (state === 'received') return null;
  // No answer can come to these, so the lack of one is no cause for a warning.
  if (isPost || from === null) {
    if (state === 'onMesh') return { look: LOOKS.onMesh, label: state, meaning: 'unconfirmable' };
    if (state === 'expired') return { look: { icon: TimerOff }, label: 'ended', meaning: 'ended' };
  }
  return { look: LOOKS[state], label: state, meaning: state };
}
