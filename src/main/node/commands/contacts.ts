import type { commands } from '../../../core/api/contacts.ts';
import type { Output } from '../../../core/api.ts';
import { ownName, tidyName } from '../../../core/chat/names.ts';
import { startOf } from '../../../core/clock/epoch.ts';
import { safetyNumber } from '../../../core/crypto/safety-number.ts';
import { holdsInvitation, invitationFromText } from '../../../core/formats/card-text.ts';
import { MAX_CARD_TEXT_BYTES } from '../../../core/limits.ts';
import { textFileText } from '../../cards/card-file.ts';
import type { CommandGroup, Context } from '../context.ts';
import type { ProfileState } from '../profile-state.ts';

export function contactsCommands(
  { mesh, emit, subscribe }: Context,
  profileState: ProfileState,
): CommandGroup<typeof commands> {
  let link: string | null = null;
  subscribe(({ event }) => {
    if (event === 'wiped') link = null;
  });

  async function inspect(text: string): Promise<Output<'inspect'>> {
    const { views } = profileState.chat;
    if (!holdsInvitation(text)) {
      const { fingerprint, name } = await profileState.require().readCard(text);
      return {
        kind: 'card',
        fingerprint,
        name: tidyName(name),
        known: views.contacts.get(fingerprint)?.kind === 'contact',
      };
    }
    const { descriptor, key } = invitationFromText(text);
    return {
      kind: 'invitation',
      group: key.group,
      name: tidyName(descriptor.name),
      announcements: descriptor.announcements,
      since: startOf(key.epoch),
      known: views.groups.joined(key.group) !== undefined,
    };
  }

  return {
    handlers: {
      addContact: ({ card }) => profileState.require().addContact(card),
      inspect: ({ text }) => inspect(text),
      readTextFile: ({ base64 }) => textFileText(Buffer.from(base64, 'base64')),
      openLink: (input) => {
        link = input.link.slice(0, MAX_CARD_TEXT_BYTES);
        emit({ event: 'linkOpened', waiting: true });
        return null;
      },
      takeLink: () => {
        profileState.require();
        const taken = link;
        link = null;
        return taken;
      },
      contact: ({ fingerprint }) => {
        const { contacts, own } = profileState.chat.views;
        const { card, nickname } = contacts.require(fingerprint);
        return {
          nameOnCard: tidyName(card.name),
          nickname,
          safetyNumber: safetyNumber(own().fingerprint, fingerprint),
        };
      },
      updateContact: ({ fingerprint, accept, nickname, blocked, ...switches }) =>
        profileState.edit((chat) => {
          const { contacts } = chat.views;
          const onlyBlocks = [accept, nickname, ...Object.values(switches)].every(
            (value) => value === undefined,
          );
          if (blocked !== undefined && onlyBlocks && !contacts.get(fingerprint)) {
            chat.blockMember(fingerprint, blocked);
            return;
          }
          const kind = accept && 'contact';
          contacts.update(fingerprint, {
            ...switches,
            blocked,
            kind,
            nickname: nickname && ownName(nickname),
          });
        }),
      deleteContact: ({ fingerprint }) =>
        profileState.edit((chat) => chat.deleteContact(fingerprint, mesh.now())),
    },
  };
}
