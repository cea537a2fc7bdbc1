/** Other people's letters and posts on their way into the history. They arrive already authenticated. */
import { ANONYMOUS } from '../api/chat.ts';
import type { MeshTime } from '../clock/mesh-time.ts';
import type { Body } from '../formats/body.ts';
import type { Card } from '../formats/card.ts';
import { hasStreamOf, type IdRange, includes, previousId, withId } from '../formats/message-id.ts';
import type { Lifetime } from '../limits.ts';
import { mayPost } from './groups.ts';
import { DELETED, type Entry, entryId } from './history.ts';
import type { Invitations } from './invitations.ts';
import { tidyName } from './names.ts';
import type { Receipts } from './receipts.ts';
import { ReorderBuffer } from './reorder-buffer.ts';
import type { SeenIds } from './seen-ids.ts';
import type { Sending } from './sending.ts';
import type { ChatViews } from './views.ts';

/** Anyone with our card can write, so the strangers whose cards we keep are bounded: 1 MiB. */
const MAX_REQUESTS = 1_000;
/** One member's stamp must not push a whole group's order to the end of time. */
const MAX_STAMP_LEAD_MS = 2 * 3_600_000;

interface Parts {
  views: ChatViews;
  sending: Sending;
  receipts: Receipts;
  invitations: Invitations;
  anonymousIds: SeenIds;
}

export class Receiving {
  readonly #views: ChatViews;
  readonly #parts: Parts;
  readonly #reorderBuffer = new ReorderBuffer();

  constructor(parts: Parts) {
    this.#views = parts.views;
    this.#parts = parts;
  }

  /** `author` is the card that authenticated the letter, or null. Returns the new entry, if there is one. */
  letter(author: Card | null, content: Body, lifetime: Lifetime, now: MeshTime): Entry | undefined {
    const { contacts, history } = this.#views;
    if (includes(history.thread(DELETED).state.received, content.id)) return undefined;
    if (author && contacts.isBlocked(author.fingerprint))
      return void this.#ignore(author.fingerprint, content);
    if (!author || !this.#admit(author)) return this.#anonymous(content, now);

    const from = author.fingerprint;
    const { state } = history.thread(from);
    this.#parts.sending.acknowledge(from, content.acknowledged, now.system);
    if (content.knownSerial > state.knownSerial)
      history.updateThread(from, { knownSerial: content.knownSerial });
    if (content.kind === 'receipt' || includes(state.ignored, content.id)) return undefined;
    const newRun = !hasStreamOf(state.received, content.id);
    const entry = this.#file(from, from, content, content.stamp, state.received, now);
    // Also for a message that we have already: it was sent again because no receipt came.
    history.updateThread(from, { received: withId(state.received, content.id) });
    this.#parts.receipts.owe(from, lifetime);
    const enclosedOtherKey = entry !== undefined && contacts.noteOtherKey(author);
    // Going back to a copy takes a restart, and each restart begins a stream. Nothing else in a letter shows it.
    if ((newRun || enclosedOtherKey) && contacts.require(from).formerCard)
      this.#parts.receipts.oweFormerKey(from);
    return entry;
  }

  post(groupId: string, author: string, content: Body, now: MeshTime): Entry | undefined {
    const { contacts, groups, own } = this.#views;
    const group = groups.get(groupId);
    if (!group || !(group.joined || this.#parts.invitations.reading(groupId))) return undefined;
    if (!mayPost(group, author) || content.kind !== 'text' || author === own().fingerprint) return undefined;
    const received = group.members.get(author)?.received ?? [];
    if (includes(received, content.id)) return undefined;
    // Also for a blocked member, or the post would show after an unblocking.
    groups.noteMember(group, author, {
      name: tidyName(content.name ?? ''),
      received: withId(received, content.id),
    });
    if (contacts.isBlocked(author)) return undefined;
    const order = Math.min(content.stamp, Math.round(now.mesh) + MAX_STAMP_LEAD_MS);
    return this.#file(groupId, author, content, order, received, now);
  }

  /** Announces the messages that have waited long enough for the one before them. */
  announceOverdue(now: number): void {
    for (const entry of this.#reorderBuffer.overdue(now)) this.#views.announce(entry);
  }

  #anonymous(content: Body, now: MeshTime): Entry | undefined {
    const { history } = this.#views;
    if (content.kind === 'receipt' || !this.#parts.anonymousIds.admit(content.id, now.system))
      return undefined;
    const order = history.stampAfterAll(ANONYMOUS, now.mesh);
    return this.#file(ANONYMOUS, null, content, order, history.thread(ANONYMOUS).state.received, now);
  }

  #ignore(from: string, { kind, id }: Body): void {
    const { history } = this.#views;
    const { received, ignored } = history.thread(from).state;
    if (kind !== 'receipt' && !includes(received, id))
      history.updateThread(from, { ignored: withId(ignored, id) });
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
      untilConfirmed: false,
    });
    if (invited) this.#parts.invitations.add(entry, invited.descriptor);
    this.#views.messageChanged(entry);
    const awaited = content.follows ? previousId(content.id) : undefined;
    const previous = awaited
      ? { id: entryId(awaited, from), received: includes(received, awaited) }
      : undefined;
    for (const due of this.#reorderBuffer.push(entry, previous, now.monotonic)) this.#views.announce(due);
    return entry;
  }
}
