import type { Conversation } from '../../../core/api/chat.ts';
import type { commands } from '../../../core/api/groups.ts';
import { toHex } from '../../../core/bytes.ts';
import type { Group } from '../../../core/chat/groups.ts';
import { ownName } from '../../../core/chat/names.ts';
import { epochAt, startOf } from '../../../core/clock/epoch.ts';
import { invitationFromText, invitationToText } from '../../../core/crypto/card-text.ts';
import { checkAge, groupIdOf, type Invitation, NONCE_BYTES } from '../../../core/crypto/invitation.ts';
import type { Lifetime } from '../../../core/limits.ts';
import { Refusal } from '../../../core/refusal.ts';
import type { Account } from '../account.ts';
import type { Context, Part } from '../context.ts';
import { systemRandom } from '../system.ts';

export function groupsPart({ mesh }: Context, account: Account): Part<typeof commands> {
  /** The group is listed while its key is stored, so that the key is not taken for a leftover. */
  async function join({ charter, key }: Invitation): Promise<Group> {
    const { chat, keys } = account.require().session;
    const isNew = !chat.book.groups.get(key.group);
    const group = chat.book.groups.add(charter, false);
    try {
      await keys.addGroup(key);
      await account.edit(() => chat.join(group));
    } catch (error) {
      if (isNew) chat.leave(group);
      throw error;
    }
    return group;
  }

  function create(name: string, announcements: boolean): Promise<Group> {
    if (name === '') throw new Refusal('nameEmpty', 'A group needs a name.');
    const { keys } = account.require().session;
    const charter = {
      announcements,
      creator: keys.card.fingerprint,
      nonce: toHex(systemRandom(NONCE_BYTES)),
      name,
    };
    const epoch = Math.min(keys.oldestEpoch, epochAt(mesh.now().mesh));
    return join({ charter, key: { group: groupIdOf(charter), epoch, key: systemRandom(32) } });
  }

  /** Posts that are still on the mesh can be read now. */
  function catchUp({ id }: Group): Conversation {
    account.require().inbound.tryStore();
    return account.chat.book.conversation(id);
  }

  async function invite(group: Group, to: string[], lifetime: Lifetime): Promise<null> {
    await account.require().send(account.chat.invite(group, to, lifetime, mesh.now()));
    return null;
  }

  function invitedOrJoined(id: string): Group {
    const group = account.chat.book.groups.get(id);
    if (group) return group;
    throw new Refusal('unknownGroup', 'You are neither in that group nor invited to it.');
  }

  return {
    handlers: {
      createGroup: async ({ name, announcements }) => {
        const { id } = await create(ownName(name), announcements);
        return account.chat.book.conversation(id);
      },
      invitation: ({ group }) => {
        const { charter } = account.chat.book.groups.require(group);
        const key = account.require().session.keys.groupKey(group);
        if (!key) throw new Refusal('unknownGroup', 'You are not in that group.');
        return { text: invitationToText({ charter, key }), since: startOf(key.epoch) };
      },
      invite: ({ group, to, lifetime }) => invite(account.chat.book.groups.require(group), to, lifetime),
      joinGroup: async (input) => {
        const invitation = invitationFromText(input.invitation);
        checkAge(invitation, epochAt(mesh.now().mesh));
        return catchUp(await join(invitation));
      },
      acceptInvitation: async (input) => {
        const group = invitedOrJoined(input.group);
        await account.edit((chat) => chat.join(group));
        return catchUp(group);
      },
      leaveGroup: ({ group }) => account.edit((chat) => chat.leave(invitedOrJoined(group))),
      members: ({ group }) => account.chat.book.members(account.chat.book.groups.require(group)),
      restartGroup: async ({ group, without, lifetime }) => {
        const { book } = account.chat;
        const old = book.groups.require(group);
        const staying = book
          .members(old)
          .filter(({ fingerprint, relation }) => relation !== 'self' && !without.includes(fingerprint));
        const reachable = (id: string): boolean =>
          book.contacts.get(id)?.kind === 'contact' && !book.contacts.get(id)?.blocked;
        const ids = staying.map(({ fingerprint }) => fingerprint);
        const fresh = await create(old.charter.name, old.charter.announcements);
        const invited = ids.filter(reachable);
        await invite(fresh, invited, lifetime);
        return {
          conversation: book.conversation(fresh.id),
          invited,
          unreached: ids.filter((id) => !invited.includes(id)),
        };
      },
    },
  };
}
