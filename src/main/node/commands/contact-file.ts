import type { commands } from '../../../core/api/contact-file.ts';
import type { Output } from '../../../core/api.ts';
import type { Contacts } from '../../../core/chat/contacts.ts';
import { ownName } from '../../../core/chat/names.ts';
import type { Card } from '../../../core/formats/card.ts';
import { cardToText } from '../../../core/formats/card-text.ts';
import { Refusal } from '../../../core/util/refusal.ts';
import { type ContactEntry, damagedContactFile, readContactFile, writeContactFile } from '../contact-file.ts';
import type { CommandGroup } from '../context.ts';
import type { ProfileState } from '../profile-state.ts';

type Checked = Omit<ContactEntry, 'card'> & { card: Card };

/** Faults of a card or a nickname, as opposed to those of this node. */
const FAULT_OF_THE_FILE = /^(card|name|noCard|isInvitation|severalCards)/;

export function contactFileCommands(profileState: ProfileState): CommandGroup<typeof commands> {
  /** Our own card is passed over: a friend's file has it. */
  async function check(entries: ContactEntry[]): Promise<Checked[]> {
    const valid: Checked[] = [];
    for (const [index, entry] of entries.entries()) {
      try {
        const card = await profileState.require().readCard(entry.card);
        valid.push({ ...entry, card, nickname: ownName(entry.nickname) });
      } catch (error) {
        if (error instanceof Refusal && error.code === 'ownCard') continue;
        if (!(error instanceof Refusal && FAULT_OF_THE_FILE.test(error.code))) throw error;
        throw damagedContactFile(`Contact ${index + 1}: ${error.message}`);
      }
    }
    return valid;
  }

  return {
    handlers: {
      exportContacts: async ({ passphrase }) => {
        const entries = exported(profileState.chat.views.contacts);
        const text = await writeContactFile(entries, passphrase);
        // A lock may have fallen meanwhile.
        profileState.require();
        return { text, count: entries.length };
      },
      importContacts: async ({ base64, passphrase, keepVerified }) => {
        profileState.require();
        const entries = await check(await readContactFile(Buffer.from(base64, 'base64'), passphrase));
        const counts: Output<'importContacts'> = { added: 0, known: 0 };
        await profileState.edit(({ views }) => {
          for (const entry of entries) {
            counts[merge(views.contacts, { ...entry, verified: entry.verified && keepVerified })]++;
          }
        });
        return counts;
      },
    },
  };
}

function exported(contacts: Contacts): ContactEntry[] {
  return contacts
    .all()
    .filter(({ kind, blocked }) => kind === 'contact' && !blocked)
    .map(({ card, nickname, verified, receipts }) => ({
      card: cardToText(card),
      nickname,
      verified,
      receipts,
    }));
}

/** A file can add to what the user has decided about someone, and cannot undo it. */
function merge(contacts: Contacts, { card, nickname, verified, receipts }: Checked): 'added' | 'known' {
  if (contacts.get(card.fingerprint)?.blocked) return 'known';
  const outcome = contacts.learn(card, 'contact');
  const ours = contacts.require(card.fingerprint);
  contacts.update(card.fingerprint, {
    nickname: ours.nickname || nickname,
    verified: ours.verified || verified,
    receipts: ours.receipts && receipts,
  });
  return outcome === 'added' ? 'added' : 'known';
}
