import type { Conversation } from '../../../core/api/chat.ts';
import type { commands } from '../../../core/api/groups.ts';
import type { Group } from '../../../core/chat/groups.ts';
import { ownName } from '../../../core/chat/names.ts';
import { epochAt, startOf } from '../../../core/clock/epoch.ts';
import { invitationFromText, invitationToText } from '../../../core/formats/card-text.ts';
import { checkAge, groupIdOf, type Invitation, NONCE_BYTES } from '../../../core/formats/invitation.ts';
import type { Lifetime } from '../../../core/limits.ts';
import { toHex } from '../../../core/util/bytes.ts';
import { Refusal } from '../../../core/util/refusal.ts';
import type { CommandGroup, Context } from '../context.ts';
import type { ProfileState } from '../profile-state.ts';
import { systemRandom } from '../system.ts';

export function groupsCommands({ mesh }: Context, profileState: ProfileState): CommandGroup<typeof commands> {
  /** The group is listed while its key is stored, so that the key is not taken for a leftover. */
  async function join({ descriptor, key }: Invitation): Promise<Group> {
    const { chat, keys } = profileState.require().session;
    const isNew = !chat.views.groups.get(key.group);
    const group = chat.views.groups.add(descriptor, false);
    try {
      await keys.addGroup(key);
      await profileState.edit(() => chat.join(group));
    } catch (error) {
      if (isNew) chat.leave(group);
      throw error;
    }
    return group;
  }

  function create(name: string, announcements: boolean): Promise<Group> {
    if (name === '') throw new Refusal('nameEmpty', 'A group needs a name.');
    const { keys } = profileState.require().session;
    const descriptor = {
      announcements,
      creator: keys.card.fingerprint,
      nonce: toHex(systemRandom(NONCE_BYTES)),
      name,
    };
    const epoch = Math.min(keys.oldestEpoch, epochAt(mesh.now().mesh));
    return join({ descriptor, key: { group: groupIdOf(descriptor), epoch, key: systemRandom(32) } });
  }

  /** Posts that are still on the mesh can be read now. */
  function catchUp({ id }: Group): Conversation {
    profileState.require().inbound.tryStore();
    return profileState.chat.views.conversation(id);
  }

  async function invite(group: Group, to: string[], lifetime: Lifetime): Promise<null> {
    await profileState.require().send(profileState.chat.invite(group, to, lifetime, mesh.now()));
    return null;
  }

  function invitedOrJoined(id: string): Group {
    const group = profileState.chat.views.groups.get(id);
    if (group) return group;
    throw new Refusal('unknownGroup', 'You are neither in that group nor invited to it.');
  }

  return {
    handlers: {
      createGroup: async ({ name, announcements }) => {
        const { id } = await create(ownName(name), announcements);
        return profileState.chat.views.conversation(id);
      },
      invitation: ({ group }) => {
        const { descriptor } = profileState.chat.views.groups.require(group);
        const key = profileState.require().session.keys.groupKey(group);
        if (!key) throw new Refusal('unknownGroup', 'You are not in that group.');
        return { text: invitationToText({ descriptor, key }), since: startOf(key.epoch) };
      },
      invite: ({ group, to, lifetime }) =>
        invite(profileState.chat.views.groups.require(group), to, lifetime),
      joinGroup: async (input) => {
        const invitation = invitationFromText(input.invitation);
        checkAge(invitation, epochAt(mesh.now().mesh));
        return catchUp(await join(invitation));
      },
      acceptInvitation: async (input) => {
        const group = invitedOrJoined(input.group);
        await profileState.edit((chat) => chat.join(group));
        return catchUp(group);
      },
      leaveGroup: ({ group }) => profileState.edit((chat) => chat.leave(invitedOrJoined(group))),
      members: ({ group }) => profileState.chat.views.members(profileState.chat.views.groups.require(group)),
      restartGroup: async ({ group, without, lifetime }) => {
        const { views } = profileState.chat;
        const old = views.groups.require(group);
        const staying = views
          .members(old)
          .filter(({ fingerprint, relation }) => relation !== 'self' && !without.includes(fingerprint));
        const reachable = (id: string): boolean =>
          views.contacts.get(id)?.kind === 'contact' && !views.contacts.get(id)?.blocked;
        const ids = staying.map(({ fingerprint }) => fingerprint);
        const fresh = await create(old.descriptor.name, old.descriptor.announcements);
        const invited = ids.filter(reachable);
        await invite(fresh, invited, lifetime);
        return {
          conversation: views.conversation(fresh.id),
          invited,
          unreached: ids.filter((id) => !invited.includes(id)),
        };
      },
    },
  };
}
