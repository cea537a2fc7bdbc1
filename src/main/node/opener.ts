/** From a packet to content whose origin has been checked: decrypt, reassemble, authenticate. */

import type { Origin } from '../../core/chat/chat.ts';
import { epochAt } from '../../core/clock/epoch.ts';
import { lifetimeLeft, type MeshTime } from '../../core/clock/mesh-time.ts';
import { type Body, decodeBody } from '../../core/formats/body.ts';
import type { Card } from '../../core/formats/card.ts';
import { Reassembler, type Whole } from '../../core/formats/fragments.ts';
import { checkAge } from '../../core/formats/invitation.ts';
import { epochOf } from '../../core/formats/packet.ts';
import { forgedSender } from '../../core/formats/post.ts';
import { zero } from '../../core/util/bytes.ts';
import type { OpenProfile } from './open-profile.ts';

export interface Opening {
  origin: Origin;
  content: Body;
}

export class Opener {
  readonly fragments = new Reassembler();
  readonly #session: OpenProfile;

  constructor(session: OpenProfile) {
    this.#session = session;
  }

  /** Null if the packet is not ours, is one fragment of several, or holds a kind that this version does not know. */
  async open(packet: Uint8Array, now: MeshTime): Promise<Opening | null> {
    const opened = await this.#session.pool.run('open', packet);
    if (!opened) return null;
    const isPost = 'group' in opened;
    const source = isPost ? `${opened.group}/${opened.author}` : (opened.claim?.fingerprint ?? '');
    const whole = this.fragments.push(source, opened.body, isPost ? null : opened.claim, now.monotonic);
    if (!whole) return null;
    try {
      const content = decodeBody(whole.body);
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
    const card = claims[0] && (enclosed ?? chat.views.contacts.get(claims[0].fingerprint)?.card);
    if (!card) return null;
    for (const claim of claims) if (!(await pool.run('authenticate', { claim, card }))) throw forgedSender();
    return card;
  }
}
