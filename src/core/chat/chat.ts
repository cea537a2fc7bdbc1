/**
 * What a user can do with conversations, as one state machine. It does no cryptography: letters come in
 * already authenticated, and go out as things to seal. Changes go to `records`, and news waits in `views`.
 */
import type { Message, Retention } from '../api/chat.ts';
import type { Arguments, Output } from '../api.ts';
import type { MeshTime } from '../clock/mesh-time.ts';
import type { Plaintext } from '../crypto/engine.ts';
import { type Body, checkText } from '../formats/body.ts';
import type { Card } from '../formats/card.ts';
import { type MessageId, nextId } from '../formats/message-id.ts';
import type { Lifetime } from '../limits.ts';
import { Refusal } from '../util/refusal.ts';
import { composeAnonymous, composeLetter, type Draft } from './compose.ts';
import type { Group } from './groups.ts';
import { type Entry, entryId, hasDisappeared } from './history.ts';
import { tidyName } from './names.ts';
import { Receiving } from './receiving.ts';
import type { Records, Stored } from './records.ts';
import { Sending, type SendingOptions } from './sending.ts';
import { ChatViews } from './views.ts';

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
  readonly views: ChatViews;
  readonly sending: Sending;
  readonly #receiving: Receiving;
  readonly #options: ChatOptions;
  readonly #lastIds = new Map<string, MessageId>();

  constructor(options: ChatOptions) {
    this.#options = options;
    this.views = new ChatViews(options.stored, options.records, options.own);
    this.sending = new Sending(this.views, options);
    this.#receiving = new Receiving(this.views, this.sending);
    // A crash can come between storing a group and storing, or erasing, its key.
    for (const group of this.views.groups.all()) if (!options.groupKey(group.id)) this.leave(group);
  }

  addContact(card: Card): Output<'addContact'> {
    const outcome = this.views.contacts.learn(card, 'contact');
    return { fingerprint: card.fingerprint, name: this.views.conversation(card.fingerprint).name, outcome };
  }

  deleteContact(fingerprint: string, now: MeshTime): void {
    this.views.contacts.require(fingerprint);
    this.remove(fingerprint, () => true);
    this.views.history.deleteThread(fingerprint, now.system);
    this.views.contacts.delete(fingerprint);
  }

  /** Forgets a group, or an invitation to it, along with its history and our unsent invitations. */
  leave(group: Group): void {
    this.remove(group.id, () => true);
    this.views.history.deleteThread(group.id);
    this.views.groups.delete(group);
    for (const entry of this.#invitationsTo(group)) {
      if (entry.state === 'waiting') this.remove(entry.conversation, (other) => other === entry);
      else this.views.messageChanged(entry);
    }
  }

  join(group: Group): void {
    this.views.groups.add(group.descriptor, true);
    for (const entry of this.#invitationsTo(group)) this.views.messageChanged(entry);
  }

  messages({ conversation, ...page }: Arguments<'messages'>): Message[] {
    return this.views.history
      .page(this.views.known(conversation), page)
      .map((entry) => this.views.message(entry));
  }

  markRead(conversation: string, now: MeshTime): void {
    const { unread } = this.views.history.thread(this.views.known(conversation));
    if (unread.size > 0) this.views.changed(conversation);
    for (const entry of unread) this.views.history.update(entry, { retentionStartsAt: now.system });
  }

  setRetention(conversation: string, retention: Retention): void {
    this.views.history.setRetention(this.views.known(conversation), retention);
    this.views.changed(conversation);
  }

  setDraft(conversation: string, draft: string, anonymous = false): void {
    this.views.history.updateThread(this.views.known(conversation), {
      draft,
      draftAnonymous: anonymous && draft !== '',
    });
    this.views.changed(conversation);
  }

  /** Puts a message in the history. Once it is stored, `enqueue` it; if it cannot be, `remove` it. */
  write({ to, text, lifetime, anonymous, quote }: Arguments<'send'>, now: MeshTime): Entry {
    this.#checkWritable(to);
    checkText(text);
    if (anonymous && this.views.groups.get(to)) {
      throw new Refusal('anonymousPost', 'A post to a group is signed, so it cannot be anonymous.');
    }
    const quoted =
      quote === undefined || anonymous ? undefined : this.views.history.thread(to).byId.get(quote);
    return this.#add(
      { conversation: to, text, lifetime, quote: quoted?.from ? quoted.id : null, invitation: null },
      anonymous,
      now,
    );
  }

  /** As `write`. The history records that we invited them, never the key. */
  invite(group: Group, contacts: string[], lifetime: Lifetime, now: MeshTime): Entry[] {
    for (const to of contacts) this.#checkWritable(this.views.contacts.require(to).card.fingerprint);
    const { name, announcements } = group.descriptor;
    const invitation = { group: group.id, name: tidyName(name), announcements };
    return [...new Set(contacts)].map((conversation) => {
      this.views.groups.noteMember(group, conversation);
      return this.#add({ conversation, text: '', lifetime, quote: null, invitation }, false, now);
    });
  }

  /** The message keeps its id, so it shows once even if it did arrive the first time. */
  resend({ conversation, message, lifetime }: Arguments<'resend'>): Entry {
    this.#checkWritable(conversation);
    const entry = this.views.history.thread(conversation).byId.get(message);
    if (entry?.state !== 'expired')
      throw new Refusal('notExpired', 'Only a message that has expired can be sent again.');
    if (entry.invitation) this.views.groups.require(entry.invitation.group);
    this.views.history.update(entry, {
      state: 'waiting',
      retentionStartsAt: null,
      lifetime: lifetime ?? entry.lifetime,
    });
    this.views.messageChanged(entry);
    return entry;
  }

  /** For a packet that is carried by hand: it enters no history. */
  composeOnce(text: string, to: Card, anonymous: boolean, meshTime: number): Plaintext {
    checkText(text);
    const { history, own } = this.views;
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
      : composeLetter(draft, own(), to, history.thread(to.fingerprint).state);
  }

  receive(origin: Origin, content: Body, now: MeshTime): void {
    const entry =
      'group' in origin
        ? this.#receiving.post(origin.group, origin.author, content, now)
        : this.#receiving.letter(origin.card, content, origin.lifetime, now);
    if (entry?.invitation) {
      const open = this.views.groups.all().filter(({ joined }) => !joined);
      for (const eldest of open.slice(0, -MAX_OPEN_INVITATIONS)) this.leave(eldest);
    }
    if (entry && !this.#isContact(entry.conversation)) this.#boundStrangers();
  }

  /** Call about once a second. */
  tick(now: MeshTime): void {
    this.#receiving.announceOverdue(now.monotonic);
    this.sending.expire(now.mesh);
    this.views.history.forgetDeleted(now.system);
    for (const { state } of this.views.history.threads()) {
      this.remove(state.id, (entry) => hasDisappeared(entry, state.retention, now.system));
    }
  }

  remove(conversation: string, doomed: (entry: Entry) => boolean): void {
    const removed = this.views.history.remove(conversation, doomed);
    if (removed.length === 0) return;
    this.views.emit({ event: 'messagesRemoved', conversation, ids: removed.map((entry) => entry.id) });
    this.views.changed(conversation);
    for (const entry of removed) {
      this.sending.cancel(entry);
      // An invitation that was never answered takes its key with it.
      const group = entry.invitation && this.views.groups.get(entry.invitation.group);
      if (group && !group.joined && this.#invitationsTo(group).length === 0) this.leave(group);
    }
  }

  /** Announces what is still held back, and takes our packets off offer. */
  close(): void {
    this.#receiving.announceOverdue(Number.POSITIVE_INFINITY);
    this.sending.withdrawAll();
  }

  #add(writing: Writing, anonymous: boolean, now: MeshTime): Entry {
    const { contacts, history, own } = this.views;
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
    this.views.messageChanged(entry);
    return entry;
  }

  #checkWritable(to: string): void {
    if (!this.views.groups.joined(to) && this.views.contacts.require(to).blocked) {
      throw new Refusal('blocked', 'You have blocked this contact; unblock them to write.');
    }
    if (!this.views.conversation(to).canWrite) {
      throw new Refusal('announcementsOnly', "Only an announcement group's creator can post to it.");
    }
  }

  #isContact(conversation: string): boolean {
    return this.views.contacts.get(conversation)?.kind === 'contact';
  }

  #invitationsTo({ id }: Group): Entry[] {
    return this.views.history
      .threads()
      .flatMap(({ entries }) => entries.filter((entry) => entry.invitation?.group === id));
  }

  /** The stranger or group with the most unread loses its oldest. */
  #boundStrangers(): void {
    const threads = this.views.history.threads().filter(({ state }) => !this.#isContact(state.id));
    if (threads.reduce((sum, { unread }) => sum + unread.size, 0) <= MAX_UNREAD_FROM_STRANGERS) return;
    const { state, unread } = threads.reduce((a, b) => (a.unread.size >= b.unread.size ? a : b));
    const [oldest] = unread;
    this.remove(state.id, (entry) => entry === oldest);
  }
}
