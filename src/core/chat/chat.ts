/**
 * What a user can do with conversations, as one state machine. It does no cryptography: letters come in
 * already authenticated, and go out as things to seal. Changes go to `records`, and news waits in `book`.
 */
import type { Message, Retention } from '../api/chat.ts';
import type { Arguments, Output } from '../api.ts';
import type { Card } from '../crypto/card.ts';
import type { Sealable } from '../crypto/engine.ts';
import type { Lifetime } from '../limits.ts';
import { Refusal } from '../refusal.ts';
import { Book } from './book.ts';
import { composeAnonymous, composeLetter, type Draft } from './compose.ts';
import { type Content, checkText } from './content.ts';
import type { Group } from './groups.ts';
import { type Entry, entryId, hasDisappeared } from './history.ts';
import { type MessageId, nextId } from './message-id.ts';
import type { Moment } from './moment.ts';
import { tidyName } from './names.ts';
import { Receiving } from './receiving.ts';
import type { Records, Stored } from './records.ts';
import { Sending, type SendingOptions } from './sending.ts';

/** What strangers and groups may leave unread: at most 50 MiB of text. */
const MAX_UNREAD_FROM_STRANGERS = 5_000;
/** Each holds a key, in a file of fixed size. */
const MAX_OPEN_INVITATIONS = 32;

export interface ChatOptions extends SendingOptions {
  stored: Stored;
  records: Records;
  own: () => Card;
}

/** Where some content came from, once that has been checked. */
export type Origin = { card: Card | null; lifetime: Lifetime } | { group: string; author: string };

type Writing = Pick<Entry, 'conversation' | 'text' | 'quote' | 'invitation'> & { lifetime: Lifetime };

export class Chat {
  readonly book: Book;
  readonly sending: Sending;
  readonly #receiving: Receiving;
  readonly #options: ChatOptions;
  readonly #lastIds = new Map<string, MessageId>();

  constructor(options: ChatOptions) {
    this.#options = options;
    this.book = new Book(options.stored, options.records, options.own);
    this.sending = new Sending(this.book, options);
    this.#receiving = new Receiving(this.book, this.sending);
    // A crash can come between storing a group and storing, or erasing, its key.
    for (const group of this.book.groups.all()) if (!options.groupKey(group.id)) this.leave(group);
  }

  addContact(card: Card): Output<'addContact'> {
    const outcome = this.book.contacts.learn(card, 'contact');
    return { fingerprint: card.fingerprint, name: this.book.conversation(card.fingerprint).name, outcome };
  }

  deleteContact(fingerprint: string, now: Moment): void {
    this.book.contacts.require(fingerprint);
    this.remove(fingerprint, () => true);
    this.book.history.deleteThread(fingerprint, now.system);
    this.book.contacts.delete(fingerprint);
  }

  /** Forgets a group, or an invitation to it, along with its history and our unsent invitations. */
  leave(group: Group): void {
    this.remove(group.id, () => true);
    this.book.history.deleteThread(group.id);
    this.book.groups.delete(group);
    for (const entry of this.#invitationsTo(group)) {
      if (entry.state === 'waiting') this.remove(entry.conversation, (other) => other === entry);
      else this.book.messageChanged(entry);
    }
  }

  join(group: Group): void {
    this.book.groups.add(group.charter, true);
    for (const entry of this.#invitationsTo(group)) this.book.messageChanged(entry);
  }

  messages({ conversation, ...page }: Arguments<'messages'>): Message[] {
    return this.book.history
      .page(this.book.known(conversation), page)
      .map((entry) => this.book.message(entry));
  }

  markRead(conversation: string, now: Moment): void {
    const { unread } = this.book.history.thread(this.book.known(conversation));
    if (unread.size > 0) this.book.changed(conversation);
    for (const entry of unread) this.book.history.update(entry, { settledAt: now.system });
  }

  setRetention(conversation: string, retention: Retention): void {
    this.book.history.setRetention(this.book.known(conversation), retention);
    this.book.changed(conversation);
  }

  setDraft(conversation: string, draft: string, anonymous = false): void {
    this.book.history.note(this.book.known(conversation), {
      draft,
      draftAnonymous: anonymous && draft !== '',
    });
    this.book.changed(conversation);
  }

  /** Puts a message in the history. Once it is stored, `enqueue` it; if it cannot be, `remove` it. */
  write({ to, text, lifetime, anonymous, quote }: Arguments<'send'>, now: Moment): Entry {
    this.#checkWritable(to);
    checkText(text);
    if (anonymous && this.book.groups.get(to)) {
      throw new Refusal('anonymousPost', 'A post to a group is signed, so it cannot be anonymous.');
    }
    const quoted =
      quote === undefined || anonymous ? undefined : this.book.history.thread(to).byId.get(quote);
    return this.#add(
      { conversation: to, text, lifetime, quote: quoted?.from ? quoted.id : null, invitation: null },
      anonymous,
      now,
    );
  }

  /** As `write`. The history records that we invited them, never the key. */
  invite(group: Group, contacts: string[], lifetime: Lifetime, now: Moment): Entry[] {
    for (const to of contacts) this.#checkWritable(this.book.contacts.require(to).card.fingerprint);
    const { name, announcements } = group.charter;
    const invitation = { group: group.id, name: tidyName(name), announcements };
    return [...new Set(contacts)].map((conversation) => {
      this.book.groups.noteMember(group, conversation);
      return this.#add({ conversation, text: '', lifetime, quote: null, invitation }, false, now);
    });
  }

  /** The message keeps its id, so it shows once even if it did arrive the first time. */
  resend({ conversation, message, lifetime }: Arguments<'resend'>): Entry {
    this.#checkWritable(conversation);
    const entry = this.book.history.thread(conversation).byId.get(message);
    if (entry?.state !== 'expired')
      throw new Refusal('notExpired', 'Only a message that has expired can be sent again.');
    if (entry.invitation) this.book.groups.require(entry.invitation.group);
    this.book.history.update(entry, {
      state: 'waiting',
      settledAt: null,
      lifetime: lifetime ?? entry.lifetime,
    });
    this.book.messageChanged(entry);
    return entry;
  }

  /** For a packet that is carried by hand: it enters no history. */
  composeOnce(text: string, to: Card, anonymous: boolean, meshTime: number): Sealable {
    checkText(text);
    const { history, own } = this.book;
    const stamp = history.stampAfterAll(to.fingerprint, meshTime);
    const draft: Draft = {
      kind: 'text',
      text,
      id: nextId(undefined, this.#options.random),
      follows: false,
      stamp,
    };
    return anonymous
      ? composeAnonymous(draft, to)
      : composeLetter(draft, own(), to, history.thread(to.fingerprint).notes);
  }

  receive(origin: Origin, content: Content, now: Moment): void {
    const entry =
      'group' in origin
        ? this.#receiving.post(origin.group, origin.author, content, now)
        : this.#receiving.letter(origin.card, content, origin.lifetime, now);
    if (entry?.invitation) {
      const open = this.book.groups.all().filter(({ joined }) => !joined);
      for (const eldest of open.slice(0, -MAX_OPEN_INVITATIONS)) this.leave(eldest);
    }
    if (entry && !this.#isContact(entry.conversation)) this.#boundStrangers();
  }

  /** Call about once a second. */
  tick(now: Moment): void {
    this.#receiving.announceOverdue(now.steady);
    this.sending.expire(now.mesh);
    this.book.history.forgetDeleted(now.system);
    for (const { notes } of this.book.history.threads()) {
      this.remove(notes.id, (entry) => hasDisappeared(entry, notes.retention, now.system));
    }
  }

  remove(conversation: string, doomed: (entry: Entry) => boolean): void {
    const removed = this.book.history.remove(conversation, doomed);
    if (removed.length === 0) return;
    this.book.tell({ event: 'messagesRemoved', conversation, ids: removed.map((entry) => entry.id) });
    this.book.changed(conversation);
    for (const entry of removed) {
      this.sending.cancel(entry);
      // An invitation that was never answered takes its key with it.
      const group = entry.invitation && this.book.groups.get(entry.invitation.group);
      if (group && !group.joined && this.#invitationsTo(group).length === 0) this.leave(group);
    }
  }

  /** Announces what is still held back, and takes our packets off offer. */
  close(): void {
    this.#receiving.announceOverdue(Number.POSITIVE_INFINITY);
    this.sending.withdrawAll();
  }

  #add(writing: Writing, anonymous: boolean, now: Moment): Entry {
    const { contacts, history, own } = this.book;
    const to = writing.conversation;
    const contact = contacts.get(to);
    if (contact) contacts.learn(contact.card, 'contact');
    const id = nextId(anonymous ? undefined : this.#lastIds.get(to), this.#options.random);
    if (!anonymous) this.#lastIds.set(to, id);
    const from = anonymous ? null : own().fingerprint;
    const order = history.stampAfterAll(to, now.mesh);
    const entry = history.add({
      ...writing,
      id: entryId(id, from),
      from,
      time: now.system,
      order,
      state: 'waiting',
    });
    this.book.messageChanged(entry);
    return entry;
  }

  #checkWritable(to: string): void {
    if (!this.book.groups.joined(to) && this.book.contacts.require(to).blocked) {
      throw new Refusal('blocked', 'You have blocked this contact; unblock them to write.');
    }
    if (!this.book.conversation(to).canWrite) {
      throw new Refusal('announcementsOnly', "Only an announcement group's creator can post to it.");
    }
  }

  #isContact(conversation: string): boolean {
    return this.book.contacts.get(conversation)?.kind === 'contact';
  }

  #invitationsTo({ id }: Group): Entry[] {
    return this.book.history
      .threads()
      .flatMap(({ entries }) => entries.filter((entry) => entry.invitation?.group === id));
  }

  /** The stranger or group with the most unread loses its oldest. */
  #boundStrangers(): void {
    const threads = this.book.history.threads().filter(({ notes }) => !this.#isContact(notes.id));
    if (threads.reduce((sum, { unread }) => sum + unread.size, 0) <= MAX_UNREAD_FROM_STRANGERS) return;
    const { notes, unread } = threads.reduce((a, b) => (a.unread.size >= b.unread.size ? a : b));
    const [oldest] = unread;
    this.remove(notes.id, (entry) => entry === oldest);
  }
}
