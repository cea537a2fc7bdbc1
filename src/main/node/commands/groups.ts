import type { Conversation } from '../../../core/api/chat.ts';
import type { commands } from '../../../core/api/groups.ts';
import { carriageOf } from '../../../core/chat/carriage.ts';
import type { Group } from '../../../core/chat/groups.ts';
import { ownName } from '../../../core/chat/names.ts';
import { epochAt, startOf } from '../../../core/clock/epoch.ts';
import { invitationFromText, invitationToText } from '../../../core/formats/card-text.ts';
import { checkAge, groupIdOf, NONCE_BYTES } from '../../../core/formats/invitation.ts';
import { toHex } from '../../../core/util/bytes.ts';
import { Refusal } from '../../../core/util/refusal.ts';
import type { CommandGroup, Context } from '../context.ts';
import { type Joining, notInvited } from '../joining.ts';
import type { ProfileState } from '../profile-state.ts';
import { systemRandom } from '../system.ts';

export function groupsCommands(
  { mesh, settings }: Context,
  profileState: ProfileState,
): CommandGroup<typeof commands> {
  /** Once the group is stored, the posts that are still on the mesh can be read. */
  async function enter(join: (joining: Joining) => Promise<Group>): Promise<Group> {
    const profile = profileState.require();
    const group = await join(profile.joining);
    await profile.save();
    mesh.handle({ type: 'joined' });
    return group;
  }

  function create(name: string, announcements: boolean): Promise<Group> {
    if (name === '') throw new Refusal('nameEmpty', 'A group needs a name.');
    const { keys } = profileState.require();
    const descriptor = {
      announcements,
      creator: keys.card.fingerprint,
      nonce: toHex(systemRandom(NONCE_BYTES)),
      name,
    };
    const epoch = Math.min(keys.erasureState.oldest, epochAt(mesh.now().mesh));
    const key = { group: groupIdOf(descriptor), epoch, key: systemRandom(32) };
    return enter((joining) => joining.join({ descriptor, key }));
  }

  function viewOf({ id }: Group): Conversation {
    return profileState.chat.views.conversation(id);
  }

  async function invite(group: Group, to: string[], how: Parameters<typeof carriageOf>[0]): Promise<null> {
    await profileState.send(
      profileState.chat.invite(group, to, carriageOf(how, settings.current, 3600), mesh.now()),
    );
    return null;
  }

  return {
    handlers: {
      createGroup: async ({ name, announcements }) => viewOf(await create(ownName(name), announcements)),
      invitation: ({ group }) => {
        const { descriptor } = profileState.chat.views.groups.require(group);
        const key = profileState.require().keys.groups.get(group);
        if (!key) throw new Refusal('unknownGroup', 'You are not in that group.');
        return { text: invitationToText({ descriptor, key }), since: startOf(key.epoch) };
      },
      invite: ({ group, to, ...how }) => invite(profileState.chat.views.groups.require(group), to, how),
      joinGroup: async (input) => {
        const invitation = invitationFromText(input.invitation);
        checkAge(invitation, epochAt(mesh.now().mesh));
        return viewOf(await enter((joining) => joining.join(invitation)));
      },
      acceptInvitation: async ({ group, message }) =>
        viewOf(await enter((joining) => joining.accept(group, message))),
      leaveGroup: (input) =>
        profileState.edit((chat) => {
          const group = chat.views.groups.get(input.group);
          if (!group) throw notInvited();
          chat.leave(group);
        }),
      members: ({ group }) => profileState.chat.views.members(profileState.chat.views.groups.require(group)),
      restartGroup: async ({ group, without, ...how }) => {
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
        await invite(fresh, invited, how);
        return {
          conversation: views.conversation(fresh.id),
          invited,
          unreached: ids.filter((id) => !invited.includes(id)),
        };
      },
    },
  };
}
