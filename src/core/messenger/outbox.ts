/**
 * What goes into the next packet, and what becomes of that packet. A message waits unsealed, since a packet
 * starts to expire the moment it is made, and is sealed afresh if nobody takes the packet in time.
 * A packet is never taken back: a relay would not do that, so it would show the author.
 */
import type { Chat } from '../chat/chat.ts';
import type { Entry } from '../chat/history.ts';
import type { Debt } from '../chat/receipts.ts';
import { expiryOf } from '../clock/epoch.ts';
import type { MeshTime } from '../clock/mesh-time.ts';
import type { Plaintext } from '../crypto/engine.ts';
import type { FragmentPlace } from '../formats/fragments.ts';
import { epochOf } from '../formats/packet.ts';
import type { Lifetime } from '../limits.ts';
import { type Digest, idOf, type PacketId } from '../mesh/packet-id.ts';

/** A packet that is first taken with less than this share of its life left will not get far. */
const USEFUL_LIFE = 1 / 4;

/** What one packet is to carry. Answer with `offer` or `giveBack`. */
export interface Outgoing {
  plaintext: Plaintext;
  lifetime: Lifetime;
  /** A message, or the receipt that is owed. */
  subject: Entry | Debt;
  fragment?: FragmentPlace | undefined;
}

interface Offer extends Pick<Outgoing, 'subject' | 'fragment'> {
  sealedAt: number;
  expiresAt: number;
}

export class Outbox {
  readonly #chat: Chat;
  readonly #digest: Digest;
  readonly #offers = new Map<PacketId, Offer>();
  /** First attempts that are being sealed or are on offer. A second packet would add to the traffic. */
  readonly #busy = new Set<Entry | Debt>();
  /** Conversations that have had a resend, the one served longest ago first. */
  readonly #served = new Set<string>();
  #receiptsTurn = true;

  constructor(chat: Chat, digest: Digest) {
    this.#chat = chat;
    this.#digest = digest;
  }

  /** What may leave at once: a first attempt, or else a receipt for someone who was promised a fast one. */
  next(): Outgoing | undefined {
    const { sending, receipts } = this.#chat;
    const entry = this.#claim(sending.waiting);
    if (entry) return { subject: entry, plaintext: sending.compose(entry), lifetime: entry.lifetime ?? 60 };
    const debt = this.#claim(receipts.owed('fast'));
    return debt && { subject: debt, plaintext: receipts.compose(debt), lifetime: debt.lifetime };
  }

  /** Receipts and resends take turns, and posts get what is left. Under cover, first attempts go before all. */
  forSlot(meshTime: number, lifetime: Lifetime, cover: boolean): Outgoing | undefined {
    const { sending, receipts, views } = this.#chat;
    const first = cover ? this.#claim(sending.waiting) : undefined;
    if (first) {
      sending.setLifetime(first, lifetime);
      return this.#partOf(first, lifetime);
    }
    const due = sending.dueAgain(meshTime);
    const letters = due.filter(({ conversation }) => !views.groups.get(conversation));
    const [debt] = receipts.owed('any');
    if (debt && (this.#receiptsTurn || letters.length === 0)) {
      this.#receiptsTurn = false;
      return { subject: debt, plaintext: receipts.compose(debt), lifetime };
    }
    this.#receiptsTurn = true;
    const entry = this.#nextToResend(letters.length > 0 ? letters : due);
    return entry && this.#partOf(entry, lifetime);
  }

  /** False if the message was removed or confirmed while it was being sealed, and the packet must not go out. */
  offer({ subject, fragment }: Outgoing, packet: Uint8Array, meshTime: number): boolean {
    if (!('contact' in subject) && !this.#chat.sending.isBeingSent(subject)) return false;
    const offer = { subject, fragment, sealedAt: meshTime, expiresAt: expiryOf(epochOf(packet)) };
    this.#offers.set(idOf(packet, this.#digest), offer);
    return true;
  }

  giveBack({ subject }: Pick<Outgoing, 'subject'>): void {
    this.#busy.delete(subject);
  }

  /** A neighbour has one of our packets. Returns whether that changed the chat. */
  taken(id: PacketId, now: MeshTime): boolean {
    const offer = this.#offers.get(id);
    if (!offer || offer.expiresAt - now.mesh < USEFUL_LIFE * (offer.expiresAt - offer.sealedAt)) return false;
    this.#offers.delete(id);
    this.giveBack(offer);
    if ('contact' in offer.subject) this.#chat.receipts.paid(offer.subject);
    else this.#chat.sending.taken(offer.subject, offer.fragment, offer.expiresAt, now.system);
    return true;
  }

  /** Gives up the packets that nobody took in time, and those that a clock set back has stranded in the future. */
  expire(meshTime: number): void {
    for (const [id, offer] of this.#offers) {
      if (Math.abs(meshTime - offer.sealedAt) < offer.expiresAt - offer.sealedAt) continue;
      this.#offers.delete(id);
      this.giveBack(offer);
    }
  }

  #claim<Subject extends Entry | Debt>(candidates: Iterable<Subject>): Subject | undefined {
    for (const candidate of candidates) {
      if (this.#busy.has(candidate)) continue;
      this.#busy.add(candidate);
      return candidate;
    }
    return undefined;
  }

  /** Conversations take turns. Within one, a round of fragments is finished, and then the stalest goes. */
  #nextToResend(due: Entry[]): Entry | undefined {
    const turns = new Map([...this.#served].map((conversation, turn) => [conversation, turn]));
    const turnOf = ({ conversation }: Entry): number => turns.get(conversation) ?? -1;
    const [entry] = due.sort(
      (a, b) =>
        turnOf(a) - turnOf(b) ||
        Number(b.nextFragment !== null) - Number(a.nextFragment !== null) ||
        (a.expiresAt ?? 0) - (b.expiresAt ?? 0),
    );
    if (!entry) return undefined;
    this.#served.delete(entry.conversation);
    this.#served.add(entry.conversation);
    return entry;
  }

  #partOf(entry: Entry, lifetime: Lifetime): Outgoing {
    return { subject: entry, lifetime, ...this.#chat.sending.composeForSlot(entry) };
  }
}
