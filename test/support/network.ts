/** Mesh nodes on virtual time, joined by links with a latency. */
import { createHash } from 'node:crypto';
import { epochAt } from '../../src/core/clock/epoch.ts';
import { encodeHeader } from '../../src/core/formats/packet.ts';
import { decodeFrame, encodeFrame } from '../../src/core/mesh/frames.ts';
import { MeshNode } from '../../src/core/mesh/node.ts';
import { idOf } from '../../src/core/mesh/packet-id.ts';
import { seededRandom, seededUniform } from './seeded.ts';

export const START = Date.UTC(2027, 2, 1);
export const digest = (bytes) => createHash('sha256').update(bytes).digest();
export const id = (packet) => idOf(packet, digest);
const deadlineOf = (node) => (node.messenger ?? node.mesh).deadline;

export class Network {
  time = 0;
  nodes = [];
  #pending = [];
  #nextLink = 1;

  constructor(seed = 1) {
    this.seed = seed;
    this.random = seededRandom(seed);
  }

  add({ skew = 0, voteRule = 'median', storeBytes = 2 ** 26 } = {}) {
    const node = { skew, ends: new Map(), packets: [], taken: [], votes: [], closed: [] };
    node.now = () => ({ system: START + this.time + node.skew, monotonic: this.time });
    const uniform = seededUniform(`${this.seed}/${this.nodes.length}`);
    node.mesh = new MeshNode({ voteRule, storeBytes, uniform, digest }, node.now());
    node.meshTime = () => node.mesh.clock.meshTime(node.now());
    node.handle = (event) => {
      for (const output of node.mesh.handle(event, node.now())) {
        if (output.type === 'transmit') node.ends.get(output.link).carry(output.frame);
        else if (output.type === 'packet') node.packets.push(output);
        else if (output.type === 'taken') node.taken.push(output.id);
        else if (output.type === 'vote') node.votes.push(output.vote);
        else if (output.type === 'close') node.closed.push(output.reason);
      }
    };
    this.nodes.push(node);
    return node;
  }

  /** `rate`: the bytes a second that both directions share. `tap` sees each frame and who sent it. */
  connect(
    a,
    b,
    { latency = 15, window = 4096, rate = Number.POSITIVE_INFINITY, tap = (_frame, _from) => {} } = {},
  ) {
    let busyUntil = 0;
    const links = [this.#nextLink++, this.#nextLink++];
    const ends = [a, b];
    for (const [i, node] of ends.entries()) {
      const carry = (bytes) => {
        tap(bytes, node);
        busyUntil = Math.max(busyUntil, this.time) + (1000 * bytes.length) / rate;
        this.later(busyUntil - this.time + latency, () => {
          ends[1 - i].handle({ type: 'received', link: links[1 - i], bytes });
          node.handle({ type: 'sent', link: links[i], bytes: bytes.length });
        });
      };
      node.ends.set(links[i], { carry });
      node.handle({ type: 'linkUp', link: links[i], window });
    }
    return () => ends.forEach((node, i) => void node.handle({ type: 'linkDown', link: links[i] }));
  }

  /** A neighbour whose every frame the test writes. It says hello, and reads unless `reading` is cleared. */
  puppet(node, { window = 4096, hello = true, version = 1 } = {}) {
    const link = this.#nextLink++;
    const puppet = {
      link,
      reading: true,
      heard: [],
      write: (bytes) => node.handle({ type: 'received', link, bytes }),
      say: (frame) => puppet.write(encodeFrame(frame)),
      tell: (offset = 0) => puppet.say({ type: 'clock', time: START + this.time + offset }),
      of: (type) => puppet.heard.filter((frame) => frame.type === type),
      ids: (type) => puppet.of(type).flatMap((frame) => frame.ids),
    };
    const carry = (bytes) => {
      puppet.heard.push({ ...decodeFrame(bytes), at: this.time });
      if (puppet.reading) this.later(1, () => node.handle({ type: 'sent', link, bytes: bytes.length }));
    };
    node.ends.set(link, { carry });
    node.handle({ type: 'linkUp', link, window });
    if (hello) puppet.say({ type: 'hello', version, nonce: link });
    return puppet;
  }

  /** Well-formed, but random inside. */
  packet({ ahead = 0, size = 512 } = {}) {
    const packet = this.random(size);
    packet.set(encodeHeader(epochAt(START + this.time) + ahead, new Uint8Array()));
    return packet;
  }

  /** Jumps from one wake-up to the next. `everySecond` is for puppets that keep talking. */
  run(ms, everySecond) {
    const end = this.time + ms;
    for (let at = 0; everySecond && at < ms; at += 1000) this.later(at, everySecond);
    for (;;) {
      const node = this.nodes.reduce((a, b) => (deadlineOf(a) <= deadlineOf(b) ? a : b));
      const next = Math.min(deadlineOf(node), this.#pending[0]?.at ?? Number.POSITIVE_INFINITY);
      if (next > end) break;
      this.time = Math.max(this.time, next);
      if (next === this.#pending[0]?.at) this.#pending.shift().work();
      else node.handle({ type: 'tick' });
    }
    this.time = end;
  }

  spread() {
    const times = this.nodes.map((node) => node.meshTime());
    return Math.max(...times) - Math.min(...times);
  }

  later(ms, work) {
    const at = this.time + ms;
    this.#pending.splice(this.#pending.findLastIndex((other) => other.at <= at) + 1, 0, { at, work });
  }
}
