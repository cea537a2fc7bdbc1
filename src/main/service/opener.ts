/** From a packet to content whose origin has been checked: decrypt, reassemble, authenticate. */
import { zero } from '../../core/bytes.ts';
import type { Origin } from '../../core/chat/chat.ts';
import { type Content, decodeContent } from '../../core/chat/content.ts';
import { Reassembler, type Whole } from '../../core/chat/fragments.ts';
import { lifetimeLeft, type Moment } from '../../core/chat/moment.ts';
import { epochAt } from '../../core/clock/epoch.ts';
import type { Card } from '../../core/crypto/card.ts';
import { checkAge } from '../../core/crypto/invitation.ts';
import { epochOf } from '../../core/crypto/packet.ts';
import { forgedSender } from '../../core/crypto/post.ts';
import type { Session } from './session.ts';

export interface Opening {
  origin: Origin;
  content: Content;
}

export class Opener {
  readonly fragments = new Reassembler();
  readonly #session: Session;

  constructor(session: Session) {
    this.#session = session;
  }

  /** Null if the packet is not ours, is one fragment of several, or holds a kind that this version does not know. */
  async open(packet: Uint8Array, now: Moment): Promise<Opening | null> {
    const opened = await this.#session.pool.run('open', packet);
    if (!opened) return null;
    const isPost = 'group' in opened;
    const source = isPost ? `${opened.group}/${opened.author}` : (opened.claim?.fingerprint ?? '');
    const whole = this.fragments.push(source, opened.body, isPost ? null : opened.claim, now.steady);
    if (!whole) return null;
    try {
      const content = decodeContent(whole.body);
      if (!content) return null;
      if (isPost) return { content, origin: { group: opened.group, author: opened.author } };
      if (content.kind === 'invitation') checkAge(content.invitation, epochAt(now.mesh));
      const lifetime = lifetimeLeft(epochOf(packet), now.mesh);
      return { content, origin: { card: await this.#authorOf(whole), lifetime } };
    } finally {
      // An invitation's key was in these.
      zero(whole.body, ...whole.claims.map(({ covered }) => covered));
    }
  }

  /** Null if the author is anonymous, or is someone whose card we do not have. */
  async #authorOf({ card: enclosed, claims }: Whole): Promise<Card | null> {
    const { chat, pool } = this.#session;
    const card = claims[0] && (enclosed ?? chat.book.contacts.get(claims[0].fingerprint)?.card);
    if (!card) return null;
    for (const claim of claims) if (!(await pool.run('authenticate', { claim, card }))) throw forgedSender();
    return card;
  }
}
