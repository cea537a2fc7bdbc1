/**
 * With no window, being printed is all the reading that a message gets; unread, it would never disappear.
 * One that nobody took must stay unread, and so must its conversation, which is marked as a whole.
 */
import type { Endpoint } from '../../core/api.ts';
import { ask } from '../node/ask.ts';
import { lastPrintArrived, printError } from './output.ts';

/** Call after the front has subscribed, so that each message is printed before it is seen here. */
export async function markPrintedAsRead(node: Endpoint): Promise<void> {
  const isOpen = (await ask(node, 'profile', {})).phase === 'open';
  const conversations = isOpen ? await ask(node, 'conversations', {}) : [];
  const unseen = new Set(conversations.filter(({ unread }) => unread > 0).map(({ id }) => id));
  /** The newest message of each conversation that is still on its way out. */
  const printing = new Map<string, string>();
  let warned = false;

  async function settle(conversation: string, message: string): Promise<void> {
    printing.set(conversation, message);
    if (!(await lastPrintArrived())) {
      unseen.add(conversation);
      if (!warned) printError('Nothing reads the output any more, so new messages are kept unread.');
      warned = true;
    }
    if (printing.get(conversation) !== message) return;
    printing.delete(conversation);
    if (!unseen.has(conversation)) await node.call({ command: 'markRead', conversation });
  }

  node.subscribe((event) => {
    if (event.event === 'message') void settle(event.conversation, event.messageId);
    if (event.event === 'conversationChanged' && event.conversation.unread === 0) {
      unseen.delete(event.conversation.id);
    }
    if (event.event === 'conversationRemoved') unseen.delete(event.conversation);
  });
}
