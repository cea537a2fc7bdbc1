import type { commands } from '../../../core/api/chat.ts';
import { search } from '../../../core/chat/search.ts';
import type { Account } from '../account.ts';
import type { Context, Part } from '../context.ts';

export function chatPart({ mesh }: Context, account: Account): Part<typeof commands> {
  return {
    handlers: {
      conversations: () => account.chat.book.conversations(),
      messages: (page) => account.chat.messages(page),
      search: ({ query, limit }) => {
        const { book } = account.chat;
        return search(book.history.threads(), query, limit).map((entry) => book.message(entry));
      },
      send: async (request) => {
        const { chat } = account;
        const entry = chat.write(request, mesh.now());
        await account.require().send([entry]);
        return chat.book.message(entry);
      },
      resend: (request) => account.edit((chat) => chat.sending.enqueue(chat.resend(request))),
      deleteMessage: ({ conversation, message }) =>
        account.edit((chat) => chat.remove(chat.book.known(conversation), (entry) => entry.id === message)),
      markRead: ({ conversation }) => account.edit((chat) => chat.markRead(conversation, mesh.now())),
      setDraft: ({ conversation, text, anonymous }) =>
        account.edit((chat) => chat.setDraft(conversation, text, anonymous)),
      setRetention: ({ conversation, retention }) =>
        account.edit((chat) => chat.setRetention(conversation, retention)),
    },
  };
}
