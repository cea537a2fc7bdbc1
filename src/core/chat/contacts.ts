/** The people whose cards we hold. Every card given to this class has been checked. */
import { base64 } from '@scure/base';
import { z } from 'zod';
import { type Card, decodeCard } from '../formats/card.ts';
import { equalBytes } from '../util/bytes.ts';
import { Refusal } from '../util/refusal.ts';
import { tidyName } from './names.ts';
import { type Records, readAll, type Stored } from './records.ts';

const PREFIX = 'contact/';
/** Group members who are blocked, and whose cards we do not hold. */
const BLOCKED = 'blocked/';
const record = z.object({
  card: z.base64(),
  /** Their card before the last change of key. A copy of their profile may still be using it. */
  formerCard: z.base64().nullable().default(null),
  /** A `request` is a stranger whose card came with a message. */
  kind: z.enum(['contact', 'request']),
  /** Our own name for them, or empty. */
  nickname: z.string(),
  verified: z.boolean(),
  blocked: z.boolean(),
  receipts: z.boolean().default(true),
  fastReceipts: z.boolean(),
});

export type Contact = Omit<z.infer<typeof record>, 'card' | 'formerCard'> & {
  card: Card;
  formerCard: Card | null;
};
export type Outcome = 'added' | 'updated' | 'known';

export function nameOf({ nickname, card }: Contact): string {
  return nickname || tidyName(card.name);
}

export class Contacts {
  readonly #contacts = new Map<string, Contact>();
  readonly #blockedMembers: Set<string>;
  readonly #records: Records;
  readonly #changed: (fingerprint: string) => void;

  constructor(stored: Stored, records: Records, changed: (fingerprint: string) => void) {
    this.#records = records;
    this.#changed = changed;
    this.#blockedMembers = new Set(readAll(stored, BLOCKED, z.string()));
    for (const { card: bytes, formerCard: former, ...rest } of readAll(stored, PREFIX, record)) {
      const card = decodeCard(base64.decode(bytes));
      const formerCard = former === null ? null : decodeCard(base64.decode(former));
      this.#contacts.set(card.fingerprint, { card, formerCard, ...rest });
    }
  }

  get(fingerprint: string): Contact | undefined {
    return this.#contacts.get(fingerprint);
  }

  require(fingerprint: string): Contact {
    const contact = this.get(fingerprint);
    if (contact) return contact;
    throw new Refusal('unknownContact', 'No contact has that fingerprint; add their card first.');
  }

  all(): Contact[] {
    return [...this.#contacts.values()];
  }

  /** A contact of the user's own choosing, as opposed to a request or a stranger. */
  isAccepted(fingerprint: string): boolean {
    return this.get(fingerprint)?.kind === 'contact';
  }

  isBlocked(fingerprint: string): boolean {
    return this.get(fingerprint)?.blocked ?? this.#blockedMembers.has(fingerprint);
  }

  /** A receipt can be traced to us, so a stranger who has scanned a poster gets none. */
  getsReceipts(fingerprint: string): boolean {
    const contact = this.get(fingerprint);
    return contact?.kind === 'contact' && contact.receipts && !contact.blocked;
  }

  /** For someone who is known only from a group. */
  blockMember(fingerprint: string, blocked: boolean): void {
    if (blocked) {
      this.#blockedMembers.add(fingerprint);
      this.#records.put(BLOCKED + fingerprint, fingerprint);
    } else if (this.#blockedMembers.delete(fingerprint)) {
      this.#records.delete(BLOCKED + fingerprint);
    }
    this.#changed(fingerprint);
  }

  /** Keeps the card with the higher serial. A request can become a contact, never the other way round. */
  learn(card: Card, kind: Contact['kind']): Outcome {
    const old = this.get(card.fingerprint);
    if (!old) {
      const blocked = this.isBlocked(card.fingerprint);
      this.#put({
        card,
        formerCard: null,
        kind,
        nickname: '',
        verified: false,
        blocked,
        receipts: true,
        fastReceipts: false,
      });
      this.blockMember(card.fingerprint, false);
      return 'added';
    }
    const newer = card.serial > old.card.serial;
    const promoted = old.kind === 'request' && kind === 'contact';
    if (newer || promoted)
      this.#put({ ...(newer ? withCard(old, card) : old), kind: promoted ? kind : old.kind });
    return promoted ? 'added' : newer ? 'updated' : 'known';
  }

  /**
   * For the card of a new letter. True if its key is not the one that we hold: its owner has gone back to a
   * copy of their profile. Under the same serial it is their latest word; under a lower one they must be told.
   */
  noteOtherKey(card: Card): boolean {
    const old = this.require(card.fingerprint);
    if (equalBytes(card.hibeKey, old.card.hibeKey)) return false;
    this.#put(card.serial >= old.card.serial ? withCard(old, card) : { ...old, formerCard: card });
    return true;
  }

  update(fingerprint: string, changes: Partial<Omit<Contact, 'card' | 'formerCard'>>): void {
    const given = Object.entries(changes).filter(([, value]) => value !== undefined);
    this.#put({ ...this.require(fingerprint), ...Object.fromEntries(given) });
  }

  delete(fingerprint: string): void {
    this.#contacts.delete(fingerprint);
    this.#records.delete(PREFIX + fingerprint);
    this.#changed(fingerprint);
  }

  #put(contact: Contact): void {
    const { fingerprint, bytes } = contact.card;
    this.#contacts.set(fingerprint, contact);
    const formerCard = contact.formerCard && base64.encode(contact.formerCard.bytes);
    this.#records.put(PREFIX + fingerprint, { ...contact, card: base64.encode(bytes), formerCard });
    this.#changed(fingerprint);
  }
}

function withCard(contact: Contact, card: Card): Contact {
  const sameKey = equalBytes(card.hibeKey, contact.card.hibeKey);
  return { ...contact, card, formerCard: sameKey ? contact.formerCard : contact.card };
}
