import type { Conversation } from '../../../src/core/api/chat.ts';
import { StandIn, contact as sketch } from './stand-in.ts';

export function contact(name: string): Conversation {
  const flags = {
    verified: false,
    blocked: false,
    receipts: true,
    fastReceipts: false,
    muted: false,
    canWrite: true,
  };
  return { ...sketch(name), ...flags, tag: null, draft: '', draftAnonymous: false };
}

/** A stand-in whose contacts can be written to, and which tells of their drafts. */
export class ChatStandIn extends StandIn {
  constructor() {
    super();
    this.handlers.conversations = () => [contact('Dariush'), contact('Roya')];
    this.handlers.takeLink = () => null;
    this.handlers.setDraft = ({ conversation, text }) => {
      this.emit({ event: 'conversationChanged', conversation: { ...contact(conversation), draft: text } });
      return null;
    };
  }
}
