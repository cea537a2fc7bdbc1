/**
 * Contacts, conversations and the outbox as one state machine. It does no cryptography: letters come in
 * already authenticated, and go out as requests to seal. Changes go to `records`, news to `emit`.
 */
import { ANONYMOUS, type Conversation, type Message, type Retention } from '../api/chat.ts';
import type { ApiEvent, Arguments, Output } from '../api.ts';
import type { Instant } from '../clock/epoch.ts';
import type { Card } from '../crypto/card.ts';
import type { SealRequest } from '../crypto/engine.ts';
import type { PacketId } from '../mesh/packet-id.ts';
import type { Random } from '../random.ts';
import { Refusal } from '../refusal.ts';
import { compose } from './compose.ts';
import { Contacts } from './contacts.ts';
import { type Content, checkText, MAX_STAMP } from './content.ts';
import { asMessage, type Entry, History, hasDisappeared } from './history.ts';
import { InOrder } from './in-order.ts';
import { includes, MESSAGE_ID_BYTES, type MessageId, nextId, previousId, withId } from './message-id.ts';
import { tidyName } from './names.ts';
import { Outbox } from './outbox.ts';
import type { Records, Stored } from './records.ts';

/** Anyone with our card can write, so what strangers may fill is bounded: 1 MiB of cards, 50 MiB of text. */
const MAX_REQUESTS = 1_000;
const MAX_STRANGERS_MESSAGES = 5_000;

export interface Moment extends Instant {
  mesh: number;
}

export interface ChatOptions {
  stored: Stored;
  records: Records;
  random: Random;
  emit: (event: ApiEvent) => void;
  /** A packet of ours that is on offer is no longer wanted. */
  withdraw: (id: PacketId) => void;
}

export class Chat {
  readonly contacts: Contacts;
  readonly outbox = new Outbox();
  readonly #history: History;
  readonly #inOrder = new InOrder();
  readonly #lastIds = new Map<string, MessageId>();
  readonly #onMesh = new Set<Entry>();
  readonly #options: ChatOptions;

  constructor(options: ChatOptions) {
    this.#options = options;
    this.contacts = new Contacts(options.stored, options.records);
    this.#history = new History(options.stored, options.records);
    for (const entry of this.#history.threads().flatMap((thread) => thread.entries)) {
      if (entry.state === 'waiting') this.outbox.add(entry);
      if (entry.state === 'onMesh') this.#onMesh.add(entry);
    }
  }

  addContact(card: Card): Output<'addContact'> {
    const outcome = this.contacts.learn(card, 'contact');
    this.#conversationChanged(card.fingerprint);
    return { fingerprint: card.fingerprint, name: this.#view(card.fingerprint).name, outcome };
  }

  conversations(): Conversation[] {
    const ids = this.contacts.all().map((contact) => contact.card.fingerprint);
    if (this.#history.thread(ANONYMOUS).entries.length > 0) ids.push(ANONYMOUS);
    return ids.map((id) => this.#view(id)).sort((a, b) => (b.last?.time ?? 0) - (a.last?.time ?? 0));
  }

  messages({ conversation, limit, before }: Arguments<'messages'>): Message[] {
    return this.#history.page(this.#known(conversation), limit, before).map(asMessage);
  }

  markRead(conversation: string, now: Moment): void {
    const { unread } = this.#history.thread(this.#known(conversation));
    if (unread.size === 0) return;
    for (const entry of unread) this.#history.update(entry, { settledAt: now.system });
    this.#conversationChanged(conversation);
  }

  setRetention(conversation: string, retention: Retention): void {
    this.#history.setRetention(this.#known(conversation), retention);
    this.#conversationChanged(conversation);
  }

  /** Puts a message in the history. Once it is stored, add it to the outbox; if it cannot be, `remove` it. */
  write({ to, text, lifetime, anonymous }: Arguments<'send'>, own: Card, now: Moment): Entry {
    const contact = this.contacts.get(to);
    if (!contact)
      throw new Refusal('unknownContact', 'No contact has that fingerprint; add their card first.');
    checkText(text);
    this.contacts.learn(contact.card, 'contact');
    const id = nextId(anonymous ? undefined : this.#lastIds.get(to), this.#options.random);
    if (!anonymous) this.#lastIds.set(to, id);
    const from = anonymous ? null : own.fingerprint;
    const order = this.#stampAfterAll(to, now.mesh);
    this.#history.note(to, { stamp: order });
    return this.#add(
      { id: entryId(id, from), conversation: to, from, text, order, state: 'waiting', lifetime },
      now,
    );
  }

  sealRequest(entry: Entry, own: Card, now: Moment): SealRequest {
    const contact = this.contacts.get(entry.conversation);
    if (!contact) throw new Refusal('unknownContact', 'The recipient is no longer a contact.');
    const { notes, byId } = this.#history.thread(entry.conversation);
    const id = messageId(entry);
    const previous = byId.get(entryId(previousId(id) ?? '', entry.from));
    const follows = previous?.state === 'waiting' || previous?.state === 'onMesh';
    const { text, order: stamp, lifetime } = entry;
    const draft = { id, follows, stamp, text, lifetime: lifetime ?? 60, anonymous: entry.from === null };
    return compose(draft, own, contact.card, notes, now.mesh);
  }

  /** For a packet that is carried by hand: it enters no history. */
  sealOnce(draft: Omit<Arguments<'send'>, 'to'>, own: Card, to: Card, meshTime: number): SealRequest {
    checkText(draft.text);
    const { notes } = this.#history.thread(to.fingerprint);
    const id = nextId(undefined, this.#options.random);
    const stamp = this.#stampAfterAll(to.fingerprint, meshTime);
    return compose({ ...draft, id, follows: false, stamp }, own, to, notes, meshTime);
  }

  /** A neighbour has one of our packets. */
  taken(id: PacketId, now: Moment): void {
    const { entry, expiresAt } = this.outbox.taken(id) ?? {};
    if (!entry || expiresAt === undefined) return;
    this.#onMesh.add(entry);
    this.#change(entry, { state: 'onMesh', expiresAt, settledAt: now.system });
  }

  /** `author` is the card that authenticated the letter, or null. */
  receive(author: Card | null, content: Content, now: Moment): void {
    const from = author && this.#admit(author) ? author.fingerprint : null;
    const conversation = from ?? ANONYMOUS;
    const { notes, byId } = this.#history.thread(conversation);
    const id = entryId(content.id, from);
    if (from) this.#acknowledge(from, content, now);
    if (includes(notes.received, content.id) || byId.has(id)) return;

    const order = from ? content.stamp : this.#stampAfterAll(conversation, now.mesh);
    this.#history.note(conversation, {
      received: withId(notes.received, content.id),
      stamp: Math.max(notes.stamp, order),
    });
    const entry = this.#add(
      { id, conversation, from, text: content.text, order, state: 'received', lifetime: null },
      now,
    );
    const awaited = content.follows ? previousId(content.id) : undefined;
    const previous = awaited
      ? { id: entryId(awaited, from), received: includes(notes.received, awaited) }
      : undefined;
    this.#announce(this.#inOrder.push(entry, previous, now.steady));
    if (this.contacts.get(conversation)?.kind !== 'contact') this.#boundStrangers();
  }

  /** Call about once a second. */
  tick(now: Moment): void {
    this.#announce(this.#inOrder.overdue(now.steady));
    for (const entry of this.#onMesh) {
      if (now.mesh >= (entry.expiresAt ?? 0)) this.#change(entry, { state: 'expired' });
    }
    for (const { notes } of this.#history.threads()) {
      this.remove(notes.id, (entry) => hasDisappeared(entry, notes.retention, now.system));
    }
  }

  remove(conversation: string, doomed: (entry: Entry) => boolean): void {
    const removed = this.#history.remove(conversation, doomed);
    if (removed.length === 0) return;
    for (const entry of removed) this.#stopSending(entry);
    this.#options.emit({ event: 'messagesRemoved', conversation, ids: removed.map((entry) => entry.id) });
    this.#conversationChanged(conversation);
  }

  /** Announces what is still held back, and takes our packets off offer. */
  close(): void {
    this.#announce(this.#inOrder.overdue(Number.POSITIVE_INFINITY));
    this.outbox.unsealAll().forEach(this.#options.withdraw);
  }

  /** False if there is no room for another stranger, whose message is then filed as anonymous. */
  #admit(card: Card): boolean {
    const known = this.contacts.get(card.fingerprint) !== undefined;
    if (!known && this.contacts.all().filter(({ kind }) => kind === 'request').length >= MAX_REQUESTS)
      return false;
    this.contacts.learn(card, 'request');
    return true;
  }

  #acknowledge(from: string, { acknowledged, knownSerial }: Content, now: Moment): void {
    const { notes, entries } = this.#history.thread(from);
    if (knownSerial > notes.knownSerial) this.#history.note(from, { knownSerial });
    for (const entry of entries) {
      if (entry.state === 'received' || entry.state === 'delivered') continue;
      if (!includes(acknowledged, messageId(entry))) continue;
      this.#stopSending(entry);
      this.#change(entry, { state: 'delivered', settledAt: entry.settledAt ?? now.system });
    }
  }

  /** The stranger who wrote the most loses their oldest message. */
  #boundStrangers(): void {
    const threads = this.#history
      .threads()
      .filter(({ notes }) => this.contacts.get(notes.id)?.kind !== 'contact');
    if (threads.reduce((sum, { entries }) => sum + entries.length, 0) <= MAX_STRANGERS_MESSAGES) return;
    const { notes, entries } = threads.reduce((a, b) => (a.entries.length >= b.entries.length ? a : b));
    this.remove(notes.id, (entry) => entry === entries[0]);
  }

  #stopSending(entry: Entry): void {
    this.#onMesh.delete(entry);
    const offered = this.outbox.remove(entry);
    if (offered) this.#options.withdraw(offered);
  }

  /** A hybrid logical clock: a reply sorts after its question, however wrong either clock is. */
  #stampAfterAll(conversation: string, meshTime: number): number {
    return Math.min(
      Math.max(Math.round(meshTime), this.#history.thread(conversation).notes.stamp + 1),
      MAX_STAMP,
    );
  }

  #add(message: Omit<Message, 'time'>, now: Moment): Entry {
    const entry = { ...message, time: now.system, settledAt: null, expiresAt: null };
    this.#history.add(entry);
    this.#options.emit({ event: 'messageChanged', message: asMessage(entry) });
    this.#conversationChanged(entry.conversation);
    return entry;
  }

  #change(entry: Entry, changes: Parameters<History['update']>[1]): void {
    this.#history.update(entry, changes);
    if (entry.state !== 'onMesh') this.#onMesh.delete(entry);
    this.#options.emit({ event: 'messageChanged', message: asMessage(entry) });
    if (this.#history.thread(entry.conversation).entries.at(-1) === entry) {
      this.#conversationChanged(entry.conversation);
    }
  }

  #announce(entries: Entry[]): void {
    for (const entry of entries) this.#options.emit({ event: 'message', ...asMessage(entry) });
  }

  #conversationChanged(id: string): void {
    this.#options.emit({ event: 'conversationChanged', conversation: this.#view(id) });
  }

  #view(id: string): Conversation {
    const contact = this.contacts.get(id);
    const { notes, entries, unread } = this.#history.thread(id);
    const last = entries.at(-1);
    return {
      id,
      kind: contact?.kind ?? 'anonymous',
      name: tidyName(contact?.card.name ?? ''),
      unread: unread.size,
      last: last ? asMessage(last) : null,
      retention: notes.retention,
    };
  }

  #known(conversation: string): string {
    if (conversation === ANONYMOUS || this.contacts.get(conversation)) return conversation;
    throw new Refusal('unknownConversation', 'There is no such conversation.');
  }
}

/** Each author picks their own ids, so an entry's id names both. */
function entryId(id: MessageId, from: string | null): string {
  return id + (from ?? '');
}

function messageId(entry: Entry): MessageId {
  return entry.id.slice(0, 2 * MESSAGE_ID_BYTES);
}
