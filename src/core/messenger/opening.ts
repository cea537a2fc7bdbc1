/** From a decrypted packet to a body whose origin has been checked: reassemble, authenticate, decode. */
import type { Origin } from '../chat/chat.ts';
import type { Contacts } from '../chat/contacts.ts';
import { epochAt } from '../clock/epoch.ts';
import { lifetimeLeft, type MeshTime } from '../clock/mesh-time.ts';
import { type Body, decodeBody } from '../formats/body.ts';
import type { Card } from '../formats/card.ts';
import { isFragment, Reassembler } from '../formats/fragments.ts';
import { checkAge, MAX_AGE_EPOCHS, MAX_STRANGERS_AGE_EPOCHS } from '../formats/invitation.ts';
import type { Letter, UnverifiedSender } from '../formats/letter.ts';
import { forgedSender, type Post } from '../formats/post.ts';
import { zero } from '../util/bytes.ts';
import { ask, type Task } from './jobs.ts';

export interface VerifiedMessage {
  origin: Origin;
  body: Body;
}

export class Opener {
  readonly fragments = new Reassembler();
  readonly #contacts: Contacts;

  constructor(contacts: Contacts) {
    this.#contacts = contacts;
  }

  /** Null if it is one fragment of several, or holds a kind that this version does not know. */
  *verify(opened: Letter | Post, epoch: number, now: MeshTime): Task<VerifiedMessage | null> {
    try {
      return 'group' in opened ? this.#post(opened, now) : yield* this.#letter(opened, epoch, now);
    } finally {
      // An invitation's key may have been in these.
      zero(opened.body);
      if ('claim' in opened && opened.claim) zero(opened.claim.covered);
    }
  }

  /** Its signature was checked as it was decrypted. */
  #post({ group, author, body: bytes }: Post, now: MeshTime): VerifiedMessage | null {
    const from = { source: `${group}/${author}`, share: this.#contacts.isAccepted(author) ? author : group };
    const whole = isFragment(bytes) ? this.fragments.push(from, bytes, null, now.monotonic)?.body : bytes;
    const body = whole && decodeBody(whole);
    return body ? { body, origin: { group, author } } : null;
  }

  *#letter({ claim, body: bytes }: Letter, epoch: number, now: MeshTime): Task<VerifiedMessage | null> {
    const whole = isFragment(bytes)
      ? yield* this.#reassemble(bytes, claim, now)
      : { body: bytes, card: claim?.card ?? null, claims: [] };
    if (!whole) return null;
    try {
      // Without a card there is no telling who wrote it, so it counts as anonymous.
      const card = claim && (whole.card ?? this.#contacts.get(claim.fingerprint)?.card ?? null);
      if (claim && card) for (const each of [claim, ...whole.claims]) yield* authenticate(each, card);
      const body = decodeBody(whole.body);
      if (body?.kind === 'invitation') {
        const trusted = card && this.#contacts.isAccepted(card.fingerprint);
        checkAge(body.invitation, epochAt(now.mesh), trusted ? MAX_AGE_EPOCHS : MAX_STRANGERS_AGE_EPOCHS);
      }
      return body && { body, origin: { card, lifetime: lifetimeLeft(epoch, now.mesh) } };
    } finally {
      if (whole.body !== bytes) zero(whole.body, ...whole.claims.map(({ covered }) => covered));
    }
  }

  /** A fragment gets into a contact's share only once it is known to be theirs. Others are checked when joined. */
  *#reassemble(
    bytes: Uint8Array,
    claim: UnverifiedSender | null,
    now: MeshTime,
  ): Task<ReturnType<Reassembler['push']>> {
    const source = claim?.fingerprint ?? '';
    if (!claim || !this.#contacts.isAccepted(source)) {
      const share = claim ? 'strangers' : 'anonymous';
      return this.fragments.push({ source, share }, bytes, claim, now.monotonic);
    }
    yield* authenticate(claim, this.#contacts.require(source).card);
    return this.fragments.push({ source, share: source }, bytes, null, now.monotonic);
  }
}

function* authenticate(claim: UnverifiedSender, card: Card): Task {
  if (!(yield* ask('authenticate', { claim, card }))) throw forgedSender();
}
