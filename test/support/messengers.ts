/**
 * Whole messengers that jump from one deadline to the next. Chats, formats and sizes are real. A table stands
 * in for the pairings, so that a day passes in seconds.
 */
import { Chat } from '../../src/core/chat/chat.ts';
import { encodeBody } from '../../src/core/formats/body.ts';
import { issueCard } from '../../src/core/formats/card.ts';
import { letterOverhead } from '../../src/core/formats/letter.ts';
import { encodeHeader, epochOf, paddedLength } from '../../src/core/formats/packet.ts';
import { POST_OVERHEAD_BYTES } from '../../src/core/formats/post.ts';
import { stateOfNewKey } from '../../src/core/messenger/erasure.ts';
import { performAtOnce } from '../../src/core/messenger/jobs.ts';
import { Messenger } from '../../src/core/messenger/messenger.ts';
import { toHex } from '../../src/core/util/bytes.ts';
import { digest, Network, START } from './network.ts';
import { seededRandom, seededUniform } from './seeded.ts';

export const [MINUTE, HOUR] = [60_000, 3_600_000];
const SETTINGS = { slots: true, lifetime: 600, coverMode: false, coverLifetime: 60 };
const PACKET_OVERHEAD = 512 - paddedLength(0);
const nameOf = (packet) => toHex(packet.subarray(5, 21));

export function cardOf(name, seed = name) {
  const random = seededRandom(`card ${seed}`);
  return issueCard({ signing: random(32), exchange: random(32) }, { serial: 1, hibeKey: random(720), name });
}

export class Messengers extends Network {
  /** What each packet holds. */
  #sealed = new Map();

  /** Null for a dummy. */
  contentOf = (packet) => this.#sealed.get(nameOf(packet)) ?? null;

  /** `signer` is whoever's secret made the tag, if that is not the card's owner. */
  seal(card, { epoch, body, padding = 0, ...address }, signer = card) {
    const overhead = address.group ? POST_OVERHEAD_BYTES : letterOverhead(address.byline, card);
    const packet = this.random(PACKET_OVERHEAD + paddedLength(overhead + body.length + padding));
    packet.set(encodeHeader(epoch, new Uint8Array()));
    this.#sealed.set(nameOf(packet), { ...address, body: body.slice(), card, signer });
    return packet;
  }

  /** A body as any client might write it. */
  body(fields) {
    const id = `${toHex(this.random(6))}0000`;
    return encodeBody({ kind: 'text', id, stamp: 1, knownSerial: 1, acknowledged: [], ...fields });
  }

  /** A messenger that is never unlocked. */
  relay({ skew = 0, seed = this.nodes.length } = {}) {
    const node = { skew, ends: new Map(), published: [], frames: [], warnings: [], jobs: [] };
    node.now = () => ({ system: START + this.time + node.skew, monotonic: this.time });
    node.meshNow = () => ({ ...node.now(), mesh: node.mesh.clock.meshTime(node.now()) });
    node.handle = (input) => {
      for (const output of node.messenger.handle(input, node.now())) {
        if (output.type === 'transmit') {
          node.frames.push([this.time, output.link, output.frame[2], output.frame.length]);
          node.ends.get(output.link).carry(output.frame);
        } else if (output.type === 'job') this.#perform(node, output);
        else if (output.type === 'save') node.events.push(...node.chat.views.drainEvents());
        else if (output.type === 'warning') node.warnings.push(output.error);
      }
    };
    const uniform = seededUniform(`${this.seed}/${seed}`);
    /** Forgets all that is not in the vault. */
    node.reboot = () => {
      node.messenger = new Messenger(
        { voteRule: 'median', storeBytes: 2 ** 26, uniform, digest },
        node.now(),
      );
      node.mesh = node.messenger.mesh;
      const handle = node.mesh.handle.bind(node.mesh);
      node.mesh.handle = (event, now) => {
        if (event.type === 'publish') node.published.push({ at: this.time, packet: event.packet });
        return handle(event, now);
      };
    };
    node.reboot();
    this.nodes.push(node);
    return node;
  }

  person(name, { workers = 1, skew, ...settings } = {}) {
    const node = this.relay({ skew, seed: name });
    const card = cardOf(name);
    const random = seededRandom(`chat ${name}`);
    const stored = new Map();
    const records = {
      put: (key, value) => stored.set(key, structuredClone(value)),
      delete: (key) => stored.delete(key),
    };
    const groupKey = (group) => ({ group, epoch: 1, key: new Uint8Array(32) });
    Object.assign(node, {
      card,
      id: card.fingerprint,
      stored,
      events: [],
      settings: { ...SETTINGS, ...settings },
      keys: stateOfNewKey(node.now().system),
      /** How long a job takes. */
      delayOf: () => 5,
      unlock() {
        node.chat = new Chat({ stored, records, random, own: () => card, groupKey });
        node.handle({ type: 'unlock', chat: node.chat, keys: node.keys, workers, settings: node.settings });
      },
      restart() {
        node.reboot();
        node.unlock();
      },
      configure(changes) {
        node.settings = { ...node.settings, ...changes };
        node.handle({ type: 'configure', settings: node.settings });
      },
      send(to, text, more = {}) {
        const request = { to: to.id, text, anonymous: false, lifetime: 600, untilConfirmed: true, ...more };
        const entry = node.chat.write(request, node.meshNow());
        node.chat.sending.enqueue(entry);
        node.handle({ type: 'written' });
        return entry;
      },
      texts: () => node.events.flatMap(({ event, text }) => (event === 'message' ? text : [])),
      states: (other) =>
        node.chat.messages({ conversation: other.id, limit: 1000 }).map(({ state }) => state),
      /** All that the air shows of its own packets. */
      onAir: () => node.published.map(({ at, packet }) => [at, packet.length, epochOf(packet)]),
    });
    node.unlock();
    return node;
  }

  /** Contacts, each with the other's card. With `written`, no packet between them needs to carry one. */
  introduce(a, b, { written = true } = {}) {
    for (const [me, other] of [
      [a, b],
      [b, a],
    ]) {
      me.chat.addContact(other.card);
      if (written) me.chat.views.history.updateThread(other.id, { knownSerial: 1 });
    }
  }

  /** Runs a second at a time until `check` holds, and returns how long that took. */
  until(check, withinMs) {
    const start = this.time;
    while (!check()) {
      if (this.time - start >= withinMs) throw new Error(`Not within ${withinMs / 1000} s: ${check}`);
      this.run(1000);
    }
    return this.time - start;
  }

  #perform(node, { id, job }) {
    const { messenger } = node;
    node.jobs.push({ at: this.time, ...job });
    this.later(node.delayOf(job), () => {
      if (node.messenger !== messenger) return;
      node.handle({
        type: 'done',
        id,
        result: performAtOnce({ ...this.#abilities(node), ...node.faults }, job),
      });
    });
  }

  #abilities(node) {
    const openPost = (packet) => {
      const { group, card, body } = this.contentOf(packet) ?? {};
      const readable = group && node.chat.views.groups.get(group) && epochOf(packet) >= node.keys.oldest;
      return readable ? { group, author: card.fingerprint, body: body.slice() } : null;
    };
    return {
      seal: (request) => this.seal(node.card, request),
      dummy: (epoch) => Uint8Array.of(...encodeHeader(epoch, this.random(507))),
      openPost,
      open: (packet) => {
        const { to, byline, card, body, signer } = this.contentOf(packet) ?? {};
        if (to?.fingerprint !== node.id || epochOf(packet) < node.keys.oldest) return openPost(packet);
        const { fingerprint } = card;
        const tag = Buffer.from(signer.fingerprint, 'hex');
        const claim = { fingerprint, card: byline === 'card' ? card : null, covered: body.slice(), tag };
        return { claim: byline === 'anonymous' ? null : claim, body: body.slice() };
      },
      authenticate: ({ claim, card }) =>
        card.fingerprint === claim.fingerprint && toHex(claim.tag) === card.fingerprint,
      keepGroupKey: () => {},
      eraseBefore: (oldest) => void Object.assign(node.keys, { oldest }),
      saveKeys: (lastSeen) => void Object.assign(node.keys, { lastSeen }),
    };
  }
}
