/** Who is owed a receipt, in the order in which they get one. */
import type { Plaintext } from '../crypto/engine.ts';
import { nextId } from '../formats/message-id.ts';
import type { Lifetime } from '../limits.ts';
import type { Random } from '../util/random.ts';
import { composeLetter, type Draft } from './compose.ts';
import type { ChatViews } from './views.ts';

/** Each letter makes a new one, so a receipt that was sealed before the letter came does not pay for it. */
export interface Debt {
  contact: string;
  /** Of a fast receipt: as long as the letter had left to live. */
  lifetime: Lifetime;
  /** It is sealed to their former key, to tell a copy of their profile that a newer card exists. */
  toFormerKey?: true;
}

export class Receipts {
  readonly #views: ChatViews;
  readonly #random: Random;
  readonly #debts = new Map<string, Debt>();

  constructor(views: ChatViews, random: Random) {
    this.#views = views;
    this.#random = random;
    for (const { state } of views.history.threads())
      if (state.receiptOwed) this.#debts.set(state.id, { contact: state.id, lifetime: 600 });
  }

  /** A stranger is owed one too, but gets it only once accepted. */
  owe(contact: string, lifetime: Lifetime): void {
    this.#debts.set(contact, { contact, lifetime });
    this.#note(contact, true);
  }

  /** This one goes in a slot even to someone who gets fast receipts, and is not kept across a restart. */
  oweFormerKey(contact: string): void {
    const debt: Debt = { contact, lifetime: 600, toFormerKey: true };
    this.#debts.set(keyOf(debt), debt);
  }

  *owed(which: 'fast' | 'any'): Iterable<Debt> {
    const { contacts } = this.#views;
    for (const debt of this.#debts.values()) {
      const contact = contacts.get(debt.contact);
      if (!contact) this.#debts.delete(keyOf(debt));
      else if (
        contacts.getsReceipts(debt.contact) &&
        (which === 'any' || (contact.fastReceipts && !debt.toFormerKey))
      )
        yield debt;
    }
  }

  compose({ contact, toFormerKey }: Debt): Plaintext {
    const { contacts, history, own } = this.#views;
    const draft: Draft = { kind: 'receipt', id: nextId(undefined, this.#random), follows: false, stamp: 0 };
    const { card, formerCard } = contacts.require(contact);
    return composeLetter(
      draft,
      own(),
      (toFormerKey && formerCard) || card,
      history.thread(contact).state,
      card.serial,
    );
  }

  /** Someone who has written again meanwhile goes to the back, so that they cannot keep the others waiting. */
  paid(debt: Debt): void {
    const latest = this.#debts.get(keyOf(debt));
    this.#debts.delete(keyOf(debt));
    if (latest && latest !== debt) this.#debts.set(keyOf(latest), latest);
    else if (!debt.toFormerKey && this.#views.contacts.get(debt.contact)) this.#note(debt.contact, false);
  }

  #note(contact: string, receiptOwed: boolean): void {
    const { history } = this.#views;
    if (history.thread(contact).state.receiptOwed !== receiptOwed)
      history.updateThread(contact, { receiptOwed });
  }
}

function keyOf({ contact, toFormerKey }: Debt): string {
  return toFormerKey ? `${contact}/former` : contact;
}
