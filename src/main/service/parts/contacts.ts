import type { commands } from '../../../core/api/contacts.ts';
import type { Output } from '../../../core/api.ts';
import { ownName, tidyName } from '../../../core/chat/names.ts';
import { startOf } from '../../../core/clock/epoch.ts';
import { holdsInvitation, invitationFromText } from '../../../core/crypto/card-text.ts';
import { safetyNumber } from '../../../core/crypto/safety-number.ts';
import { MAX_CARD_TEXT_BYTES } from '../../../core/limits.ts';
import { textFileText } from '../../cards/card-file.ts';
import type { Account } from '../account.ts';
import type { Context, Part } from '../context.ts';

export function contactsPart({ mesh, emit, subscribe }: Context, account: Account): Part<typeof commands> {
  let link: string | null = null;
  subscribe(({ event }) => {
    if (event === 'wiped') link = null;
  });

  async function inspect(text: string): Promise<Output<'inspect'>> {
    const { book } = account.chat;
    if (!holdsInvitation(text)) {
      const { fingerprint, name } = await account.require().session.readCard(text);
      return {
        kind: 'card',
        fingerprint,
        name: tidyName(name),
        known: book.contacts.get(fingerprint)?.kind === 'contact',
      };
    }
    const { charter, key } = invitationFromText(text);
    return {
      kind: 'invitation',
      group: key.group,
      name: tidyName(charter.name),
      announcements: charter.announcements,
      since: startOf(key.epoch),
      known: book.groups.joined(key.group) !== undefined,
    };
  }

  return {
    handlers: {
      addContact: ({ card }) => account.require().session.addContact(card),
      inspect: ({ text }) => inspect(text),
      readTextFile: ({ base64 }) => textFileText(Buffer.from(base64, 'base64')),
      openLink: (input) => {
        link = input.link.slice(0, MAX_CARD_TEXT_BYTES);
        emit({ event: 'linkOpened', waiting: true });
        return null;
      },
      takeLink: () => {
        account.require();
        const taken = link;
        link = null;
        return taken;
      },
      contact: ({ fingerprint }) => {
        const { contacts, own } = account.chat.book;
        const { card, nickname } = contacts.require(fingerprint);
        return {
          nameOnCard: tidyName(card.name),
          nickname,
          safetyNumber: safetyNumber(own().fingerprint, fingerprint),
        };
      },
      updateContact: ({ fingerprint, accept, nickname, ...switches }) =>
        account.edit(({ book }) =>
          book.contacts.update(fingerprint, {
            ...switches,
            kind: accept && 'contact',
            nickname: nickname && ownName(nickname),
          }),
        ),
      deleteContact: ({ fingerprint }) => account.edit((chat) => chat.deleteContact(fingerprint, mesh.now())),
    },
  };
}
