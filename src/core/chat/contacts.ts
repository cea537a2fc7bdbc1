/** The people whose cards we hold. Every card given to this class has been checked. */
import { base64 } from '@scure/base';
import { z } from 'zod';
import { type Card, decodeCard } from '../crypto/card.ts';
import { type Records, readAll, type Stored } from './records.ts';

const PREFIX = 'contact/';
const record = z.object({ card: z.base64(), kind: z.enum(['contact', 'request']) });

export interface Contact {
  card: Card;
  /** A `request` is a stranger whose card came with a message. */
  kind: 'contact' | 'request';
}

export type Outcome = 'added' | 'updated' | 'known';

export class Contacts {
  readonly #contacts = new Map<string, Contact>();
  readonly #records: Records;

  constructor(stored: Stored, records: Records) {
    this.#records = records;
    for (const { card: bytes, ...rest } of readAll(stored, PREFIX, record)) {
      const card = decodeCard(base64.decode(bytes));
      this.#contacts.set(card.fingerprint, { card, ...rest });
    }
  }

  get(fingerprint: string): Contact | undefined {
    return this.#contacts.get(fingerprint);
  }

  all(): Contact[] {
    return [...this.#contacts.values()];
  }

  /** Keeps the card with the higher serial. A request can become a contact, never the other way round. */
  learn(card: Card, kind: Contact['kind']): Outcome {
    const old = this.#contacts.get(card.fingerprint);
    const newer = !old || card.serial > old.card.serial;
    const promoted = old?.kind === 'request' && kind === 'contact';
    if (!newer && !promoted) return 'known';
    const contact = { card: newer ? card : old.card, kind: old?.kind === 'contact' ? old.kind : kind };
    this.#contacts.set(card.fingerprint, contact);
    this.#records.put(PREFIX + card.fingerprint, { ...contact, card: base64.encode(contact.card.bytes) });
    return !old || promoted ? 'added' : 'updated';
  }
}
