/** Other people's letters and posts on their way into the history. They arrive already authenticated. */
import { ANONYMOUS } from '../api/chat.ts';
import type { Card } from '../crypto/card.ts';
import type { Lifetime } from '../limits.ts';
import type { Book } from './book.ts';
import type { Content } from './content.ts';
import { mayPost } from './groups.ts';
import { DELETED, type Entry, entryId } from './history.ts';
import { InOrder } from './in-order.ts';
import { includes, previousId, type Run, withId } from './message-id.ts';
import type { Moment } from './moment.ts';
import { tidyName } from './names.ts';
import type { Sending } from './sending.ts';

/** Anyone with our card can write, so the strangers whose cards we keep are bounded: 1 MiB. */
const MAX_REQUESTS = 1_000;
/** One member's stamp must not push a whole group's order to the end of time. */
const MAX_STAMP_LEAD_MS = 2 * 3_600_000;

export class Receiving {
  readonly #book: Book;
  readonly #sending: Sending;
  readonly #inOrder = new InOrder();

  constructor(book: Book, sending: Sending) {
    this.#book = book;
    this.#sending = sending;
  }

  /** `author` is the card that authenticated the letter, or null. Returns the new entry, if there is one. */
  letter(author: Card | null, content: Content, lifetime: Lifetime, now: Moment): Entry | undefined {
    const { contacts, history } = this.#book;
    if (includes(history.thread(DELETED).notes.received, content.id)) return undefined;
    if (author && contacts.get(author.fingerprint)?.blocked) return undefined;
    const from = author && this.#admit(author) ? author.fingerprint : null;
    const conversation = from ?? ANONYMOUS;
    const { notes } = history.thread(conversation);
    if (from) {
      this.#sending.acknowledge(from, content.acknowledged, now.system);
      if (content.knownSerial > notes.knownSerial) history.note(from, { knownSerial: content.knownSerial });
    }
    if (content.kind === 'receipt') return undefined;
    // Also for a message that we have already: it was sent again because no receipt came.
    if (from) this.#sending.owe(from, lifetime);

    const order = from ? content.stamp : history.stampAfterAll(conversation, now.mesh);
    const entry = this.#file(conversation, from, content, order, notes.received, now);
    if (entry) history.note(conversation, { received: withId(notes.received, content.id) });
    return entry;
  }

  post(groupId: string, author: string, content: Content, now: Moment): Entry | undefined {
    const { contacts, groups } = this.#book;
    const group = groups.joined(groupId);
    if (!group || !mayPost(group, author) || content.kind !== 'text') return undefined;
    if (author === this.#book.own().fingerprint || contacts.get(author)?.blocked) return undefined;
    const received = group.members.get(author)?.received ?? [];
    const order = Math.min(content.stamp, Math.round(now.mesh) + MAX_STAMP_LEAD_MS);
    const entry = this.#file(groupId, author, content, order, received, now);
    if (entry)
      groups.noteMember(group, author, {
        name: tidyName(content.name ?? ''),
        received: withId(received, content.id),
      });
    return entry;
  }

  /** Announces the messages that have waited long enough for the one before them. */
  announceOverdue(now: number): void {
    this.#announce(this.#inOrder.overdue(now));
  }

  /** False if there is no room for another stranger, whose message is then filed as anonymous. */
  #admit(card: Card): boolean {
    const { contacts } = this.#book;
    const requests = (): number => contacts.all().filter(({ kind }) => kind === 'request').length;
    if (!contacts.get(card.fingerprint) && requests() >= MAX_REQUESTS) return false;
    contacts.learn(card, 'request');
    return true;
  }

  #file(
    conversation: string,
    from: string | null,
    content: Content,
    order: number,
    received: Run[],
    now: Moment,
  ): Entry | undefined {
    const { history } = this.#book;
    const id = entryId(content.id, from);
    if (includes(received, content.id) || history.thread(conversation).byId.has(id)) return undefined;
    const invited = content.kind === 'invitation' ? content.invitation : undefined;
    const entry = history.add({
      id,
      conversation,
      from,
      text: content.kind === 'text' ? content.text : '',
      quote: content.quote ?? null,
      invitation: invited
        ? {
            group: invited.key.group,
            name: tidyName(invited.charter.name),
            announcements: invited.charter.announcements,
          }
        : null,
      time: now.system,
      order,
      state: 'received',
      lifetime: null,
    });
    if (invited) {
      const group = this.#book.groups.add(invited.charter, false);
      if (from) this.#book.groups.noteMember(group, from);
    }
    this.#book.messageChanged(entry);
    const awaited = content.follows ? previousId(content.id) : undefined;
    const previous = awaited
      ? { id: entryId(awaited, from), received: includes(received, awaited) }
      : undefined;
    this.#announce(this.#inOrder.push(entry, previous, now.steady));
    return entry;
  }

  #announce(entries: Entry[]): void {
    for (const entry of entries) {
      const { id: messageId, ...fields } = this.#book.message(entry);
      if (this.#book.history.has(entry)) this.#book.tell({ event: 'message', messageId, ...fields });
    }
  }
}
