import type { commands } from '../../../core/api/chat.ts';
import type { Chat } from '../../../core/chat/chat.ts';
import type { Account } from '../account.ts';
import type { Context, Part } from '../context.ts';

export function chatPart({ mesh }: Context, account: Account): Part<typeof commands> {
  /** Answers once the change is stored. */
  async function change(work: (chat: Chat) => void): Promise<null> {
    const { session } = account.require();
    work(session.chat);
    await session.save();
    return null;
  }

  return {
    handlers: {
      addContact: ({ card }) => account.require().session.addContact(card),
      conversations: () => account.require().session.chat.conversations(),
      messages: (page) => account.require().session.chat.messages(page),
      send: async (request) => {
        const messenger = account.require();
        const message = await messenger.session.send(request, mesh.now());
        messenger.sealOutbox();
        return message;
      },
      markRead: ({ conversation }) => change((chat) => chat.markRead(conversation, mesh.now())),
      setRetention: ({ conversation, retention }) =>
        change((chat) => chat.setRetention(conversation, retention)),
    },
  };
}
