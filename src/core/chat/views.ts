/** Contacts, groups and history together: what they look like through the API, and news of what changed. */
import { ANONYMOUS, type Conversation, type Message } from '../api/chat.ts';
import type { Person } from '../api/contacts.ts';
import type { ApiEvent } from '../api.ts';
import type { Card } from '../formats/card.ts';
import { Refusal } from '../util/refusal.ts';
import { Contacts, nameOf } from './contacts.ts';
import { type Group, Groups, mayPost } from './groups.ts';
import { type Entry, MessageHistory, type Thread } from './history.ts';
import { tidyName } from './names.ts';
import { type Named, Namesakes } from './namesakes.ts';
import type { Records, Stored } from './records.ts';

const EXCERPT_LENGTH = 160;

export class ChatViews {
  readonly contacts: Contacts;
  readonly groups: Groups;
  readonly history: MessageHistory;
  readonly own: () => Card;
  readonly #namesakes = new Namesakes(() => this.#everyone());
  readonly #changed = new Set<string>();
  /** The tags last told of, to notice when a newcomer gives someone else one. */
  readonly #tags = new Map<string, string | null>();
  #namesChanged = false;
  readonly #events: ApiEvent[] = [];
  /** Under the screen lock, the messages that have changed. */
  #concealed: Set<Entry> | undefined;
  #messageWaiting = false;

  constructor(stored: Stored, records: Records, own: () => Card) {
    this.own = own;
    this.contacts = new Contacts(stored, records, (id) => this.renamed(id));
    this.groups = new Groups(
      stored,
      records,
      (id) => this.renamed(id),
      (member) => this.contacts.isAccepted(member) || this.contacts.isBlocked(member),
    );
    this.history = new MessageHistory(stored, records);
  }

  /** The id, or a refusal. */
  known(id: string): string {
    if (id === ANONYMOUS || this.contacts.get(id) || this.groups.joined(id)) return id;
    throw new Refusal('unknownConversation', 'There is no such conversation.');
  }

  conversations(): Conversation[] {
    const views = this.#ids().map((id) => this.conversation(id));
    for (const { id, tag } of views) this.#tags.set(id, tag);
    return views.sort((a, b) => (b.last?.time ?? 0) - (a.last?.time ?? 0));
  }

  conversation(id: string): Conversation {
    const [contact, group] = [this.contacts.get(id), this.groups.joined(id)];
    const { state, entries, unread } = this.history.thread(id);
    const last = entries.at(-1);
    return {
      id,
      kind: group
        ? group.descriptor.announcements
          ? 'announcements'
          : 'group'
        : (contact?.kind ?? 'anonymous'),
      ...this.#label(id),
      verified: contact?.verified ?? false,
      blocked: contact?.blocked ?? false,
      receipts: contact?.receipts ?? false,
      fastReceipts: contact?.fastReceipts ?? false,
      muted: state.muted,
      canWrite: group ? mayPost(group, this.own().fingerprint) : contact?.blocked === false,
      unread: unread.size,
      last: last ? this.message(last) : null,
      draft: state.draft,
      draftAnonymous: state.draftAnonymous,
      retention: state.retention,
    };
  }

  message(entry: Entry): Message {
    const { id, conversation, from, text, time, order, state, lifetime, untilConfirmed, quote, invitation } =
      entry;
    const quoted = quote === null ? undefined : this.history.thread(conversation).byId.get(quote);
    return {
      ...{ id, conversation, from, text, time, order, state, lifetime, untilConfirmed },
      quote:
        quote === null
          ? null
          : { id: quote, from: quoted?.from ?? null, text: quoted ? excerpt(quoted.text) : null },
      invitation: invitation && {
        ...invitation,
        status: entry.keyName ? 'open' : this.groups.joined(invitation.group) ? 'joined' : 'closed',
      },
    };
  }

  /** The threads that the user can open. A group that we are only invited to has one too. */
  visibleThreads(): Thread[] {
    return this.history.threads().filter(({ state }) => !this.#isHidden(state.id));
  }

  members(group: Group): Person[] {
    return this.#membersOf(group).map(({ id, name }) => {
      const contact = this.contacts.get(id);
      return {
        fingerprint: id,
        name,
        tag: this.#namesakes.tagOf({ id, name }),
        relation:
          id === this.own().fingerprint ? 'self' : contact?.kind === 'contact' ? 'contact' : 'stranger',
        verified: contact?.verified ?? false,
        blocked: this.contacts.isBlocked(id),
        isCreator: id === group.descriptor.creator,
      };
    });
  }

  /** Someone wrote to us. Where that cannot be told now, it is noted, and `announceHeld` makes up for it. */
  announce(entry: Entry): void {
    if (!this.history.has(entry)) return;
    const hidden = this.#isHidden(entry.conversation);
    const unannounced = hidden || this.#concealed !== undefined;
    if (entry.unannounced !== unannounced) this.history.update(entry, { unannounced });
    if (!unannounced) {
      const { id: messageId, ...fields } = this.message(entry);
      this.#events.push({ event: 'message', messageId, ...fields });
    } else if (!hidden && !this.history.thread(entry.conversation).state.muted) {
      this.#messageWaiting = true;
    }
  }

  announceHeld(): void {
    for (const { entries } of this.visibleThreads())
      for (const entry of entries) if (entry.unannounced) this.announce(entry);
  }

  /** For the screen lock: until `reveal`, what happens is remembered rather than told, in no more room than the history takes. */
  conceal(): void {
    this.#concealed ??= new Set();
  }

  reveal(): void {
    const changed = this.#concealed ?? [];
    this.#concealed = undefined;
    this.#messageWaiting = false;
    for (const entry of changed) this.messageChanged(entry);
    this.announceHeld();
  }

  messageChanged(entry: Entry): void {
    if (this.#isHidden(entry.conversation)) return;
    if (this.#concealed) this.#concealed.add(entry);
    else this.#events.push({ event: 'messageChanged', message: this.message(entry) });
    this.changed(entry.conversation);
  }

  messagesRemoved(conversation: string, entries: Entry[]): void {
    if (this.#isHidden(conversation)) return;
    // Nobody has heard of a message that came and went under the screen lock.
    const ids = entries
      .filter((entry) => !(this.#concealed?.delete(entry) && entry.unannounced))
      .map(({ id }) => id);
    if (ids.length > 0) this.#events.push({ event: 'messagesRemoved', conversation, ids });
    this.changed(conversation);
  }

  changed(id: string): void {
    this.#changed.add(id);
  }

  /** Someone came, went or changed name. */
  renamed(id: string): void {
    this.#namesakes.invalidate();
    this.#namesChanged = true;
    this.changed(id);
  }

  /** What has happened since the last call. A conversation is told of once, however often it changed. */
  drainEvents(): ApiEvent[] {
    if (this.#messageWaiting) this.#events.push({ event: 'messageWaiting', waiting: true });
    this.#messageWaiting = false;
    if (this.#concealed) return this.#events.splice(0);
    if (this.#namesChanged) {
      for (const [id, tag] of this.#tags) if (this.#label(id).tag !== tag) this.changed(id);
      for (const { id, joined } of this.groups.all())
        if (joined) this.#events.push({ event: 'membersChanged', group: id });
    }
    for (const id of this.#changed) {
      if (this.#exists(id)) {
        const conversation = this.conversation(id);
        this.#tags.set(id, conversation.tag);
        this.#events.push({ event: 'conversationChanged', conversation });
      } else if (this.#tags.delete(id)) {
        this.#events.push({ event: 'conversationRemoved', conversation: id });
      }
    }
    this.#changed.clear();
    this.#namesChanged = false;
    return this.#events.splice(0);
  }

  #isHidden(conversation: string): boolean {
    return this.groups.get(conversation)?.joined === false;
  }

  #exists(id: string): boolean {
    if (id === ANONYMOUS) return this.history.thread(id).entries.length > 0;
    return (this.contacts.get(id) ?? this.groups.joined(id)) !== undefined;
  }

  #ids(): string[] {
    const people = this.contacts.all().map(({ card }) => card.fingerprint);
    return [...people, ...this.groups.all().map(({ id }) => id), ANONYMOUS].filter((id) => this.#exists(id));
  }

  #label(id: string): Pick<Conversation, 'name' | 'tag'> {
    const name = this.#nameOf(id);
    return name === undefined ? { name: '', tag: null } : { name, tag: this.#namesakes.tagOf({ id, name }) };
  }

  #nameOf(id: string): string | undefined {
    const [contact, group] = [this.contacts.get(id), this.groups.joined(id)];
    if (id === this.own().fingerprint) return this.own().name;
    return contact ? nameOf(contact) : group && tidyName(group.descriptor.name);
  }

  #membersOf(group: Group): Named[] {
    const ids = new Set([this.own().fingerprint, ...group.members.keys()]);
    return [...ids].map((id) => ({ id, name: this.#nameOf(id) ?? group.members.get(id)?.name ?? '' }));
  }

  *#everyone(): Iterable<Named> {
    for (const id of [this.own().fingerprint, ...this.#ids()]) yield { id, name: this.#nameOf(id) ?? '' };
    for (const group of this.groups.all()) if (group.joined) yield* this.#membersOf(group);
  }
}

function excerpt(text: string): string {
  const start = [...text.slice(0, 2 * EXCERPT_LENGTH)].slice(0, EXCERPT_LENGTH).join('');
  return start.length < text.length ? `${start}…` : start;
}
