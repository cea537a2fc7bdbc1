/** Our own messages on their way out: waiting, on the mesh, then delivered or expired. And receipts. */
import type { Plaintext } from '../crypto/engine.ts';
import type { Payload } from '../formats/body.ts';
import type { GroupKey } from '../formats/invitation.ts';
import { type IdRange, includes, nextId, previousId } from '../formats/message-id.ts';
import type { Lifetime } from '../limits.ts';
import type { PacketId } from '../mesh/packet-id.ts';
import type { Random } from '../util/random.ts';
import { composeAnonymous, composeLetter, composePost, type Draft, inSmallestPackets } from './compose.ts';
import { type Entry, entryId, messageIdOf } from './history.ts';
import { Outbox } from './outbox.ts';
import type { ChatViews } from './views.ts';

/** What one packet will carry: a message, or one fragment of it. */
export interface Parcel {
  entry: Entry;
  fragment?: Plaintext;
}

export interface Job {
  sealable: Plaintext;
  lifetime: Lifetime;
  /** Absent for a receipt, which is sent once and not followed. */
  parcel?: Parcel;
}

export interface SendingOptions {
  random: Random;
  /** The key that we hold for a group now. An invitation takes it when sealed, and never stores it. */
  groupKey: (group: string) => GroupKey | undefined;
  /** A packet of ours that is on offer is no longer wanted. */
  withdraw: (id: PacketId) => void;
}

export class Sending {
  readonly outbox = new Outbox<Parcel>();
  readonly #views: ChatViews;
  readonly #options: SendingOptions;
  /** What each waiting message has yet to get out. */
  readonly #parcels = new Map<Entry, Set<Parcel>>();
  readonly #onMesh = new Set<Entry>();
  /** Contacts who have not heard from us since their last message, and how long that one lived. */
  readonly #owed = new Map<string, Lifetime>();

  constructor(views: ChatViews, options: SendingOptions) {
    this.#views = views;
    this.#options = options;
    for (const entry of views.history.threads().flatMap((thread) => [...thread.unconfirmed])) {
      if (entry.state === 'waiting') this.enqueue(entry);
      if (entry.state === 'onMesh') this.#onMesh.add(entry);
    }
  }

  /** Call once the message is stored. */
  enqueue(entry: Entry): void {
    if (entry.state !== 'waiting' || this.#parcels.has(entry) || !this.#views.history.has(entry)) return;
    const parcel = { entry };
    this.#parcels.set(entry, new Set([parcel]));
    this.outbox.add(parcel);
  }

  cancel(entry: Entry): void {
    this.#onMesh.delete(entry);
    for (const parcel of this.#parcels.get(entry) ?? []) {
      const offered = this.outbox.remove(parcel);
      if (offered) this.#options.withdraw(offered);
    }
    this.#parcels.delete(entry);
  }

  /** Takes our packets off offer. Their messages go on waiting. */
  withdrawAll(): void {
    this.outbox.unsealAll().forEach(this.#options.withdraw);
  }

  owe(contact: string, lifetime: Lifetime): void {
    this.#owed.set(contact, lifetime);
  }

  /** The next thing to seal: a message, else a receipt for someone who was promised a fast one. */
  next(meshTime: number): Job | undefined {
    const parcel = this.outbox.next(meshTime);
    if (!parcel) return this.#receipt('fast');
    return {
      parcel,
      sealable: parcel.fragment ?? this.#compose(parcel.entry),
      lifetime: parcel.entry.lifetime ?? 60,
    };
  }

  /** What to put in one slot of cover mode: a message or its next fragment, else a receipt for any contact. */
  nextUnderCover(meshTime: number, lifetime: Lifetime): Job | undefined {
    const parcel = this.outbox.next(meshTime);
    if (!parcel) {
      const receipt = this.#receipt('any');
      return receipt && { ...receipt, lifetime };
    }
    const { entry } = parcel;
    // The target epoch travels in clear, so under cover every packet must have the same lifetime.
    if (entry.lifetime !== lifetime) this.#change(entry, { lifetime });
    const pieces = inSmallestPackets(
      parcel.fragment ?? this.#compose(entry),
      this.#views.own(),
      this.#options.random,
    );
    if (pieces[0] && pieces.length === 1) return { parcel, sealable: pieces[0], lifetime };
    const parcels = pieces.map((fragment) => ({ entry, fragment }));
    this.#parcels.set(entry, new Set(parcels));
    this.outbox.replace(parcel, parcels);
    return this.nextUnderCover(meshTime, lifetime);
  }

  /** A neighbour has one of our packets. */
  taken(id: PacketId, now: number): void {
    const { item: parcel, expiresAt } = this.outbox.taken(id) ?? {};
    const left = parcel && this.#parcels.get(parcel.entry);
    if (!parcel || !left?.delete(parcel) || left.size > 0) return;
    this.#parcels.delete(parcel.entry);
    this.#onMesh.add(parcel.entry);
    this.#change(parcel.entry, { state: 'onMesh', expiresAt, retentionStartsAt: now });
  }

  /** Only the recipient's own, authenticated word makes a message delivered. */
  acknowledge(recipient: string, ranges: IdRange[], now: number): void {
    for (const entry of this.#views.history.thread(recipient).unconfirmed) {
      if (!includes(ranges, messageIdOf(entry))) continue;
      this.cancel(entry);
      this.#change(entry, { state: 'delivered', retentionStartsAt: entry.retentionStartsAt ?? now });
    }
  }

  expire(meshTime: number): void {
    for (const entry of this.#onMesh) {
      if (meshTime < (entry.expiresAt ?? 0)) continue;
      this.#onMesh.delete(entry);
      this.#change(entry, { state: 'expired' });
    }
  }

  #compose(entry: Entry): Plaintext {
    const { contacts, groups, history } = this.#views;
    const { state, byId } = history.thread(entry.conversation);
    const id = messageIdOf(entry);
    const previous = byId.get(entryId(previousId(id) ?? '', entry.from));
    const follows = previous?.state === 'waiting' || previous?.state === 'onMesh';
    const draft = {
      ...this.#payloadOf(entry),
      id,
      follows,
      stamp: entry.order,
      quote: entry.quote ?? undefined,
    };
    if (groups.get(entry.conversation)) return composePost(draft, this.#views.own(), entry.conversation);
    const { card } = contacts.require(entry.conversation);
    if (entry.from === null) return composeAnonymous(draft, card);
    this.#owed.delete(entry.conversation);
    return composeLetter(draft, this.#views.own(), card, state);
  }

  #payloadOf({ text, invitation }: Entry): Payload {
    if (!invitation) return { kind: 'text', text };
    const [group, key] = [this.#views.groups.get(invitation.group), this.#options.groupKey(invitation.group)];
    if (group && key) return { kind: 'invitation', invitation: { descriptor: group.descriptor, key } };
    throw new Error('An invitation outlived its group.');
  }

  #receipt(whom: 'fast' | 'any'): Job | undefined {
    for (const [fingerprint, lifetime] of this.#owed) {
      const contact = this.#views.contacts.get(fingerprint);
      if (contact?.kind !== 'contact' || contact.blocked || (whom === 'fast' && !contact.fastReceipts))
        continue;
      this.#owed.delete(fingerprint);
      const draft: Draft = {
        kind: 'receipt',
        id: nextId(undefined, this.#options.random),
        follows: false,
        stamp: 0,
      };
      const { state } = this.#views.history.thread(fingerprint);
      return { sealable: composeLetter(draft, this.#views.own(), contact.card, state), lifetime };
    }
    return undefined;
  }

  #change(entry: Entry, changes: Partial<Entry>): void {
    this.#views.history.update(entry, changes);
    this.#views.messageChanged(entry);
  }
}
