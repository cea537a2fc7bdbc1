import type { commands } from '../../../core/api/chat.ts';
import { carriageOf } from '../../../core/chat/carriage.ts';
import { search } from '../../../core/chat/search.ts';
import type { CommandGroup, Context } from '../context.ts';
import type { ProfileState } from '../profile-state.ts';

export function chatCommands(
  { mesh, settings }: Context,
  profileState: ProfileState,
): CommandGroup<typeof commands> {
  return {
    handlers: {
      conversations: () => profileState.chat.views.conversations(),
      messages: (page) => profileState.chat.messages(page),
      search: ({ query, limit }) => {
        const { views } = profileState.chat;
        return search(views.visibleThreads(), query, limit).map((entry) => views.message(entry));
      },
      send: async (request) => {
        const { chat } = profileState;
        const entry = chat.write({ ...request, ...carriageOf(request, settings.current, 60) }, mesh.now());
        await profileState.send([entry]);
        return chat.views.message(entry);
      },
      resend: async (request) => {
        const lifetime = request.lifetime ?? (request.untilConfirmed ? settings.current.lifetime : undefined);
        await profileState.edit((chat) => chat.sending.enqueue(chat.resend({ ...request, lifetime })));
        mesh.handle({ type: 'written' });
        return null;
      },
      stopResending: (request) => profileState.edit((chat) => chat.stopResending(request, mesh.now())),
      setMuted: ({ conversation, muted }) => profileState.edit((chat) => chat.setMuted(conversation, muted)),
      deleteMessage: ({ conversation, message }) =>
        profileState.edit((chat) =>
          chat.remove(chat.views.known(conversation), (entry) => entry.id === message),
        ),
      markRead: ({ conversation }) => profileState.edit((chat) => chat.markRead(conversation, mesh.now())),
      setDraft: ({ conversation, text, anonymous, defer }) => {
        if (!defer) return profileState.edit((chat) => chat.setDraft(conversation, text, anonymous));
        profileState.chat.setDraft(conversation, text, anonymous);
        return null;
      },
      setRetention: ({ conversation, retention }) =>
        profileState.edit((chat) => chat.setRetention(conversation, retention)),
    },
  };
}
