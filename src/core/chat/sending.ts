/** Our own messages on their way out: waiting, on the mesh, then delivered or expired. */
import { LONGEST_STAY_MS } from '../clock/epoch.ts';
import type { Plaintext } from '../crypto/engine.ts';
import type { Payload } from '../formats/body.ts';
import type { FragmentPlace } from '../formats/fragments.ts';
import type { GroupKey } from '../formats/invitation.ts';
import { type IdRange, includes, previousId } from '../formats/message-id.ts';
import { type Lifetime, RESEND_LETTER_MS, RESEND_POST_MS } from '../limits.ts';
import { zero } from '../util/bytes.ts';
import { composeAnonymous, composeLetter, composePost, fitsSmallestPacket, inFragments } from './compose.ts';
import { type Entry, entryId, messageIdOf } from './history.ts';
import type { ChatViews } from './views.ts';

/** The key that we hold under a name now. An invitation takes it when sealed, and never stores it. */
export type GroupKeyOf = (name: string) => GroupKey | undefined;

export class Sending {
  /** Stored, and not yet taken by a neighbour; the oldest first. */
  readonly waiting = new Set<Entry>();
  readonly #views: ChatViews;
  readonly #groupKey: GroupKeyOf;
  readonly #onMesh = new Set<Entry>();
  /** Last sent before a restart, in which the only copy may have been lost. */
  readonly #fromLastRun = new Set<Entry>();

  constructor(views: ChatViews, groupKey: GroupKeyOf) {
    this.#views = views;
    this.#groupKey = groupKey;
    for (const entry of views.history.threads().flatMap((thread) => [...thread.unconfirmed])) {
      if (entry.state === 'waiting') this.waiting.add(entry);
      if (entry.state === 'onMesh') for (const set of [this.#onMesh, this.#fromLastRun]) set.add(entry);
    }
  }

  /** Call once the message is stored. */
  enqueue(entry: Entry): void {
    if (entry.state === 'waiting' && this.#views.history.has(entry)) this.waiting.add(entry);
  }

  cancel(entry: Entry): void {
    for (const set of [this.waiting, this.#onMesh, this.#fromLastRun]) set.delete(entry);
  }

  /** Whether a packet should still be made of it. */
  isBeingSent(entry: Entry): boolean {
    return this.waiting.has(entry) || (this.#onMesh.has(entry) && entry.untilConfirmed);
  }

  /** The unconfirmed messages whose last packet has expired, or that are partway through their fragments. */
  dueAgain(meshTime: number): Entry[] {
    return [...this.#onMesh].filter(
      (entry) =>
        entry.untilConfirmed &&
        !this.#views.contacts.isBlocked(entry.conversation) &&
        (meshTime >= (entry.expiresAt ?? 0) || entry.nextFragment !== null || this.#fromLastRun.has(entry)),
    );
  }

  stopResending(entry: Entry, now: number): void {
    if (!entry.untilConfirmed || (entry.state !== 'waiting' && entry.state !== 'onMesh')) return;
    const started = entry.state === 'onMesh' && { retentionStartsAt: now, nextFragment: null };
    this.#change(entry, { untilConfirmed: false, resendUntil: null, ...started });
  }

  /** The target epoch travels in clear, so under cover every packet must have the same lifetime. */
  setLifetime(entry: Entry, lifetime: Lifetime): void {
    if (entry.lifetime !== lifetime) this.#change(entry, { lifetime });
  }

  /** The message in one packet, of whatever size it needs. */
  compose(entry: Entry): Plaintext {
    return this.#compose(entry, 'whole');
  }

  /** The message in a packet of the smallest size, or else its next fragment. */
  composeForSlot(entry: Entry): { plaintext: Plaintext; fragment?: FragmentPlace } {
    const own = this.#views.own();
    // A resend that acknowledged would be a receipt under another name.
    const mayAcknowledge = entry.state === 'waiting' || this.#views.contacts.getsReceipts(entry.conversation);
    const whole = this.#compose(entry, mayAcknowledge ? 'whole' : 'bare');
    if (fitsSmallestPacket(whole, own)) return { plaintext: whole };
    zero(whole.body);
    const bare = this.#compose(entry, 'bare');
    if (fitsSmallestPacket(bare, own)) return { plaintext: bare };
    const fragments = inFragments(messageIdOf(entry), bare, own);
    const next = fragments.find(({ fragment }) => isNext(entry, fragment));
    zero(bare.body, ...fragments.filter((other) => other !== next).map(({ plaintext }) => plaintext.body));
    if (!next) throw new Error('A message has no fragment to send.');
    return next;
  }

  /** A neighbour has a packet of this message. */
  taken(entry: Entry, fragment: FragmentPlace | undefined, expiresAt: number, now: number): void {
    if (!this.isBeingSent(entry) || (fragment && !isNext(entry, fragment))) return;
    if (fragment && fragment.index + 1 < fragment.count) {
      this.#views.history.update(entry, {
        nextFragment: { series: fragment.series, index: fragment.index + 1 },
      });
      return;
    }
    this.#fromLastRun.delete(entry);
    if (!this.waiting.delete(entry)) {
      this.#views.history.update(entry, { expiresAt, nextFragment: null });
      return;
    }
    this.#onMesh.add(entry);
    const span = this.#views.groups.get(entry.conversation) ? RESEND_POST_MS : RESEND_LETTER_MS;
    const timer = entry.untilConfirmed ? { resendUntil: now + span } : { retentionStartsAt: now };
    this.#change(entry, { state: 'onMesh', expiresAt, nextFragment: null, ...timer });
  }

  /** Only the recipient's own, authenticated word makes a message delivered. */
  acknowledge(recipient: string, ranges: IdRange[], now: number): void {
    for (const entry of this.#views.history.thread(recipient).unconfirmed)
      if (includes(ranges, messageIdOf(entry))) this.#finish(entry, 'delivered', now);
  }

  /** Ends the messages whose time is up. One that is `untilConfirmed` outlives its packets while `resending`. */
  expire(now: { mesh: number; system: number; believed: number }, resending: boolean): void {
    for (const entry of this.#onMesh) {
      const { expiresAt, resendUntil } = entry;
      // Set while the clock was ahead, either would hold the message for as long as the clock was wrong.
      if ((expiresAt ?? 0) > now.mesh + LONGEST_STAY_MS)
        this.#views.history.update(entry, { expiresAt: now.mesh });
      if ((resendUntil ?? 0) > now.system + RESEND_LETTER_MS)
        this.#views.history.update(entry, { resendUntil: now.system + RESEND_LETTER_MS });
      const over =
        resending && resendUntil !== null ? now.believed >= resendUntil : now.mesh >= (expiresAt ?? 0);
      if (over) this.#finish(entry, 'expired', now.system);
    }
  }

  #finish(entry: Entry, state: 'delivered' | 'expired', now: number): void {
    this.cancel(entry);
    const retentionStartsAt = entry.retentionStartsAt ?? now;
    this.#change(entry, { state, retentionStartsAt, resendUntil: null, nextFragment: null });
  }

  /** A `bare` one says nothing that changes from one round of fragments to the next. */
  #compose(entry: Entry, form: 'whole' | 'bare'): Plaintext {
    const { contacts, groups, history, own } = this.#views;
    const { state, byId } = history.thread(entry.conversation);
    const id = messageIdOf(entry);
    const previous = byId.get(entryId(previousId(id) ?? '', entry.from));
    const follows = form === 'whole' && (previous?.state === 'waiting' || previous?.state === 'onMesh');
    const draft = {
      ...this.#payloadOf(entry),
      id,
      follows,
      stamp: entry.order,
      quote: entry.quote ?? undefined,
    };
    if (groups.get(entry.conversation)) return composePost(draft, own(), entry.conversation);
    const { card } = contacts.require(entry.conversation);
    if (entry.from === null) return composeAnonymous(draft, card);
    if (form === 'whole') return composeLetter(draft, own(), card, state);
    return { ...composeLetter(draft, own(), card, { ...state, received: [] }), padding: 0 };
  }

  #payloadOf({ text, invitation }: Entry): Payload {
    if (!invitation) return { kind: 'text', text };
    const [group, key] = [this.#views.groups.get(invitation.group), this.#groupKey(invitation.group)];
    if (group && key) return { kind: 'invitation', invitation: { descriptor: group.descriptor, key } };
    throw new Error('An invitation outlived its group.');
  }

  #change(entry: Entry, changes: Partial<Entry>): void {
    this.#views.history.update(entry, changes);
    this.#views.messageChanged(entry);
  }
}

/** A message that has changed, as with a new card, makes a new series, which starts from its first fragment. */
function isNext({ nextFragment }: Entry, { series, index }: FragmentPlace): boolean {
  return index === (nextFragment?.series === series ? nextFragment.index : 0);
}
