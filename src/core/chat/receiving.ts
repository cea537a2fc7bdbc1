/** Other people's letters and posts on their way into the history. They arrive already authenticated. */
import { ANONYMOUS } from '../api/chat.ts';
import type { MeshTime } from '../clock/mesh-time.ts';
import type { Body } from '../formats/body.ts';
import type { Card } from '../formats/card.ts';
import { type IdRange, includes, previousId, withId } from '../formats/message-id.ts';
import type { Lifetime } from '../limits.ts';
import { mayPost } from './groups.ts';
import { DELETED, type Entry, entryId } from './history.ts';
import { tidyName } from './names.ts';
import { ReorderBuffer } from './reorder-buffer.ts';
import type { Sending } from './sending.ts';
import type { ChatViews } from './views.ts';

/** Anyone with our card can write, so the strangers whose cards we keep are bounded: 1 MiB. */
const MAX_REQUESTS = 1_000;
/** One member's stamp must not push a whole group's order to the end of time. */
const MAX_STAMP_LEAD_MS = 2 * 3_600_000;

export class Receiving {
  readonly #views: ChatViews;
  readonly #sending: Sending;
  readonly #reorderBuffer = new ReorderBuffer();

  constructor(views: ChatViews, sending: Sending) {
    this.#views = views;
    this.#sending = sending;
  }

  /** `author` is the card that authenticated the letter, or null. Returns the new entry, if there is one. */
  letter(author: Card | null, content: Body, lifetime: Lifetime, now: MeshTime): Entry | undefined {
    const { contacts, history } = this.#views;
    if (includes(history.thread(DELETED).state.received, content.id)) return undefined;
    if (author && contacts.get(author.fingerprint)?.blocked) return undefined;
    const from = author && this.#admit(author) ? author.fingerprint : null;
    const conversation = from ?? ANONYMOUS;
    const { state } = history.thread(conversation);
    if (from) {
      this.#sending.acknowledge(from, content.acknowledged, now.system);
      if (content.knownSerial > state.knownSerial)
        history.updateThread(from, { knownSerial: content.knownSerial });
    }
    if (content.kind === 'receipt') return undefined;
    // Also for a message that we have already: it was sent again because no receipt came.
    if (from) this.#sending.owe(from, lifetime);

    const order = from ? content.stamp : history.stampAfterAll(conversation, now.mesh);
    const entry = this.#file(conversation, from, content, order, state.received, now);
    if (entry) history.updateThread(conversation, { received: withId(state.received, content.id) });
    return entry;
  }

  post(groupId: string, author: string, content: Body, now: MeshTime): Entry | undefined {
    const { contacts, groups } = this.#views;
    const group = groups.joined(groupId);
    if (!group || !mayPost(group, author) || content.kind !== 'text') return undefined;
    if (author === this.#views.own().fingerprint || contacts.get(author)?.blocked) return undefined;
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
    this.#announce(this.#reorderBuffer.overdue(now));
  }

  /** False if there is no room for another stranger, whose message is then filed as anonymous. */
  #admit(card: Card): boolean {
    const { contacts } = this.#views;
    const requests = (): number => contacts.all().filter(({ kind }) => kind === 'request').length;
    if (!contacts.get(card.fingerprint) && requests() >= MAX_REQUESTS) return false;
    contacts.learn(card, 'request');
    return true;
  }

  #file(
    conversation: string,
    from: string | null,
    content: Body,
    order: number,
    received: IdRange[],
    now: MeshTime,
  ): Entry | undefined {
    const { history } = this.#views;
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
            name: tidyName(invited.descriptor.name),
            announcements: invited.descriptor.announcements,
          }
        : null,
      time: now.system,
      order,
      state: 'received',
      lifetime: null,
    });
    if (invited) {
      const group = this.#views.groups.add(invited.descriptor, false);
      if (from) this.#views.groups.noteMember(group, from);
    }
    this.#views.messageChanged(entry);
    const awaited = content.follows ? previousId(content.id) : undefined;
    const previous = awaited
      ? { id: entryId(awaited, from), received: includes(received, awaited) }
      : undefined;
    this.#announce(this.#reorderBuffer.push(entry, previous, now.monotonic));
    return entry;
  }

  #announce(entries: Entry[]): void {
    for (const entry of entries) {
      const { id: messageId, ...fields } = this.#views.message(entry);
      if (this.#views.history.has(entry)) this.#views.emit({ event: 'message', messageId, ...fields });
    }
  }
}
