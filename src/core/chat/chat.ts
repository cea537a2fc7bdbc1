/**
 * What a user can do with conversations, as one state machine. It does no cryptography: letters come in
 * already authenticated, and go out as things to seal. Changes go to `records`, and events wait in `views`.
 */
import type { Message, Retention } from '../api/chat.ts';
import type { Arguments, Output } from '../api.ts';
import type { MeshTime } from '../clock/mesh-time.ts';
import type { Plaintext } from '../crypto/engine.ts';
import { type Body, checkText } from '../formats/body.ts';
import type { Card } from '../formats/card.ts';
import { type GroupDescriptor, groupIdOf } from '../formats/invitation.ts';
import { type MessageId, nextId } from '../formats/message-id.ts';
import type { Lifetime } from '../limits.ts';
import type { Random } from '../util/random.ts';
import { Refusal } from '../util/refusal.ts';
import type { Carriage } from './carriage.ts';
import { composeAnonymous, composeLetter, type Draft } from './compose.ts';
import type { Group } from './groups.ts';
import { type Entry, entryId } from './history.ts';
import { Invitations } from './invitations.ts';
import { tidyName } from './names.ts';
import { Receipts } from './receipts.ts';
import { Receiving } from './receiving.ts';
import type { Records, Stored } from './records.ts';
import { crowdedOut, overdue } from './retention.ts';
import { SeenIds } from './seen-ids.ts';
import { type GroupKeyOf, Sending } from './sending.ts';
import { ChatViews } from './views.ts';

const MAX_SERIAL_LEAD = 1_000;

export interface ChatOptions {
  stored: Stored;
  records: Records;
  random: Random;
  own: () => Card;
  groupKey: GroupKeyOf;
}

/** Where some content came from, once that has been checked. */
export type Origin = { card: Card | null; lifetime: Lifetime } | { group: string; author: string };

type Writing = Pick<Entry, 'conversation' | 'text' | 'quote' | 'invitation'> & Carriage;

export class Chat {
  readonly views: ChatViews;
  readonly sending: Sending;
  readonly receipts: Receipts;
  readonly invitations: Invitations;
  readonly #receiving: Receiving;
  readonly #anonymousIds: SeenIds;
  readonly #random: Random;
  readonly #lastIds = new Map<string, MessageId>();

  constructor({ stored, records, random, own, groupKey }: ChatOptions) {
    const views = new ChatViews(stored, records, own);
    this.views = views;
    this.sending = new Sending(views, groupKey);
    this.receipts = new Receipts(views, random);
    this.invitations = new Invitations(views, random, (group) => this.#forget(group));
    this.#anonymousIds = new SeenIds(stored, records);
    this.#random = random;
    const { sending, receipts, invitations } = this;
    this.#receiving = new Receiving({
      views,
      sending,
      receipts,
      invitations,
      anonymousIds: this.#anonymousIds,
    });
    // A crash can come between storing a group and storing, or erasing, its key.
    for (const group of views.groups.all())
      if (group.joined ? !groupKey(group.id) : invitations.to(group.id).length === 0) this.leave(group);
  }

  addContact(card: Card): Output<'addContact'> {
    const outcome = this.views.contacts.learn(card, 'contact');
    return { fingerprint: card.fingerprint, name: this.views.conversation(card.fingerprint).name, outcome };
  }

  /**
   * The highest serial of our card that a contact holds. If it is above ours, this profile is an older copy.
   * A claim far beyond ours is passed over, or one contact could use up all the serials.
   */
  serialInUse(): number {
    const { contacts, history, own } = this.views;
    const claims = history
      .threads()
      .flatMap(({ state }) => (contacts.isAccepted(state.id) ? state.knownSerial : []));
    return claims.reduce(
      (most, claim) => (claim > most && claim <= own().serial + MAX_SERIAL_LEAD ? claim : most),
      own().serial,
    );
  }

  deleteContact(fingerprint: string, now: MeshTime): void {
    this.views.contacts.require(fingerprint);
    this.remove(fingerprint, () => true);
    this.views.history.deleteThread(fingerprint, now.system);
    this.views.contacts.delete(fingerprint);
  }

  /** Forgets a group, or the invitations to it, along with its history. Our own invitations go no further. */
  leave(group: Group): void {
    const open = this.invitations.to(group.id);
    for (const entry of open) this.invitations.close(entry);
    this.#forget(this.views.groups.get(group.id) ?? group);
    for (const entry of this.views.history.invitations(group.id)) {
      if (entry.state === 'waiting') this.remove(entry.conversation, (other) => other === entry);
      else if (entry.untilConfirmed) this.sending.stopResending(entry, entry.time);
      if (this.views.history.has(entry) && !open.some((each) => each === entry))
        this.views.messageChanged(entry);
    }
  }

  /** Call once its key is stored. With `newKey`, whatever was learnt by an earlier one is not to be trusted. */
  join(descriptor: GroupDescriptor, newKey = false): Group {
    const { groups, history } = this.views;
    const old = groups.get(groupIdOf(descriptor));
    if (old && newKey) {
      if (!old.joined) this.remove(old.id, () => true);
      groups.forgetMembers(old);
    }
    const group = groups.add(descriptor, true);
    for (const entry of history.thread(group.id).entries)
      if (entry.unannounced) this.views.messageChanged(entry);
    this.views.announceHeld();
    for (const entry of history.invitations(group.id)) if (!entry.keyName) this.views.messageChanged(entry);
    return group;
  }

  /** Blocks or unblocks someone who is known from a group alone. */
  blockMember(fingerprint: string, blocked: boolean): void {
    const { contacts, groups, own } = this.views;
    const known = groups.all().some(({ joined, members }) => joined && members.has(fingerprint));
    if (fingerprint === own().fingerprint || !(known || contacts.isBlocked(fingerprint)))
      contacts.require(fingerprint);
    contacts.blockMember(fingerprint, blocked);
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

  setMuted(conversation: string, muted: boolean): void {
    this.views.history.updateThread(this.views.known(conversation), { muted });
    this.views.changed(conversation);
  }

  /** Puts a message in the history. Once it is stored, `enqueue` it; if it cannot be, `remove` it. */
  write(
    { to, text, anonymous, quote, lifetime, untilConfirmed }: Arguments<'send'> & Carriage,
    now: MeshTime,
  ): Entry {
    this.#checkWritable(to);
    checkText(text);
    if (anonymous && this.views.groups.get(to)) {
      throw new Refusal('anonymousPost', 'A post to a group is signed, so it cannot be anonymous.');
    }
    const quoted =
      quote === undefined || anonymous ? undefined : this.views.history.thread(to).byId.get(quote);
    return this.#add(
      {
        conversation: to,
        text,
        lifetime,
        untilConfirmed,
        quote: quoted?.from ? quoted.id : null,
        invitation: null,
      },
      anonymous,
      now,
    );
  }

  /** As `write`. The history records that we invited them, never the key. */
  invite(group: Group, contacts: string[], carriage: Carriage, now: MeshTime): Entry[] {
    for (const to of contacts) this.#checkWritable(this.views.contacts.require(to).card.fingerprint);
    const { name, announcements } = group.descriptor;
    const invitation = { group: group.id, name: tidyName(name), announcements };
    return [...new Set(contacts)].map((conversation) => {
      this.views.groups.noteMember(group, conversation);
      return this.#add({ conversation, text: '', ...carriage, quote: null, invitation }, false, now);
    });
  }

  /** The message keeps its id, so it shows once even if it did arrive the first time. */
  resend({ conversation, message, lifetime, untilConfirmed }: Arguments<'resend'>): Entry {
    this.#checkWritable(conversation);
    const entry = this.views.history.thread(conversation).byId.get(message);
    if (entry?.state !== 'expired')
      throw new Refusal('notExpired', 'Only a message that has expired can be sent again.');
    if (entry.invitation) this.views.groups.require(entry.invitation.group);
    this.views.history.update(entry, {
      state: 'waiting',
      retentionStartsAt: null,
      setBackAt: null,
      lifetime: lifetime ?? entry.lifetime,
      untilConfirmed: untilConfirmed && entry.from !== null,
    });
    this.views.messageChanged(entry);
    return entry;
  }

  stopResending({ conversation, message }: Arguments<'stopResending'>, now: MeshTime): void {
    const entry = this.views.history.thread(this.views.known(conversation)).byId.get(message);
    if (!entry || entry.state === 'received')
      throw new Refusal('unknownMessage', 'That conversation holds no such message of yours.');
    this.sending.stopResending(entry, now.system);
  }

  /** For a packet that is carried by hand: it enters no history. */
  composeOnce(text: string, to: Card, anonymous: boolean, meshTime: number): Plaintext {
    checkText(text);
    const { history, own } = this.views;
    const stamp = history.stampAfterAll(to.fingerprint, meshTime);
    const draft: Draft = {
      kind: 'text',
      text,
      id: nextId(undefined, this.#random),
      follows: false,
      stamp,
    };
    return anonymous
      ? composeAnonymous(draft, to)
      : composeLetter(draft, own(), to, history.thread(to.fingerprint).state);
  }

  /** Returns the new entry, if there is one. The key of an open invitation is to be kept under its `keyName`. */
  receive(origin: Origin, content: Body, now: MeshTime): Entry | undefined {
    const entry =
      'group' in origin
        ? this.#receiving.post(origin.group, origin.author, content, now)
        : this.#receiving.letter(origin.card, content, origin.lifetime, now);
    const loser = entry && crowdedOut(this.views, entry.conversation);
    if (loser) this.remove(loser.conversation, (other) => other === loser);
    return entry;
  }

  /**
   * Call about once a second. `believed` is the system time as far as the keys have followed it, and
   * `resending` whether there are slots.
   */
  tick(now: MeshTime, { believed, resending }: { believed: number; resending: boolean }): void {
    const times = { mesh: now.mesh, system: now.system, believed };
    const { history } = this.views;
    this.#receiving.announceOverdue(now.monotonic);
    this.sending.expire(times, resending);
    this.#anonymousIds.forgetOld(times);
    history.forgetDeleted(times);
    for (const thread of history.threads()) {
      const due = thread.entries.length > 0 ? overdue(history, thread, times) : [];
      if (due.length === 0) continue;
      const doomed = new Set(due);
      this.remove(thread.state.id, (entry) => doomed.has(entry));
    }
  }

  remove(conversation: string, doomed: (entry: Entry) => boolean): void {
    const removed = this.views.history.remove(conversation, doomed);
    if (removed.length === 0) return;
    this.views.messagesRemoved(conversation, removed);
    for (const entry of removed) {
      this.sending.cancel(entry);
      this.invitations.close(entry);
    }
  }

  /** Announces what is still held back for order. */
  close(): void {
    this.#receiving.announceOverdue(Number.POSITIVE_INFINITY);
  }

  #forget(group: Group): void {
    this.remove(group.id, () => true);
    this.views.history.deleteThread(group.id);
    this.views.groups.delete(group);
  }

  #add(writing: Writing, anonymous: boolean, now: MeshTime): Entry {
    const { contacts, history, own } = this.views;
    const to = writing.conversation;
    const contact = contacts.get(to);
    if (contact) contacts.learn(contact.card, 'contact');
    const id = nextId(anonymous ? undefined : this.#lastIds.get(to), this.#random);
    if (!anonymous) this.#lastIds.set(to, id);
    const from = anonymous ? null : own().fingerprint;
    const order = history.stampAfterAll(to, now.mesh);
    const entry = history.add({
      ...writing,
      // Each copy of an anonymous message would help to find its author.
      untilConfirmed: writing.untilConfirmed && !anonymous,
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
}
