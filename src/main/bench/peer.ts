/** A neighbour that speaks the whole flood, announce, request and deliver, but keeps and checks nothing. */
import { connect, type Socket } from 'node:net';
import { VOTE_INTERVAL_MS } from '../../core/clock/mesh-clock.ts';
import {
  decodeFrame,
  encodeFrame,
  type Frame,
  FrameSplitter,
  NORMAL,
  WIRE_VERSION,
} from '../../core/mesh/frames.ts';
import { idOf, type PacketId } from '../../core/mesh/packet-id.ts';
import type { Address } from '../links/address.ts';
import { systemDigest } from '../node/system.ts';

export class Peer {
  readonly greeted: Promise<void>;
  onPacket: (packet: Uint8Array) => void = () => undefined;
  readonly #socket: Socket;
  readonly #offered = new Map<PacketId, Uint8Array>();
  readonly #beacons: NodeJS.Timeout;

  constructor(address: Address) {
    const splitter = new FrameSplitter();
    const beacon = (): void => this.#say([{ type: 'clock', time: Date.now() }]);
    this.#socket = connect(address).setNoDelay();
    this.#socket.on('data', (chunk) =>
      this.#say(splitter.push(chunk).flatMap((frame) => this.#answer(frame))),
    );
    this.greeted = new Promise((resolve, reject) =>
      this.#socket.once('data', () => resolve()).on('error', reject),
    );
    this.#say([{ type: 'hello', version: WIRE_VERSION, nonce: 0 }]);
    beacon();
    this.#beacons = setInterval(beacon, VOTE_INTERVAL_MS);
  }

  offer(packets: Uint8Array[]): void {
    const ids = packets.map((packet) => {
      const id = idOf(packet, systemDigest);
      this.#offered.set(id, packet);
      return id;
    });
    this.#say([{ type: 'announce', lane: NORMAL, ids }]);
  }

  /** Pushes packets unasked, as fast as the socket takes them, until it is closed. */
  blast(make: () => Uint8Array, atOnce = 256): void {
    const fill = (): void => {
      const frames = Array.from({ length: atOnce }, () => encodeFrame({ type: 'packet', packet: make() }));
      this.#socket.write(Buffer.concat(frames), (error) => error || setImmediate(fill));
    };
    fill();
  }

  close(): void {
    clearInterval(this.#beacons);
    this.#socket.destroy();
  }

  #answer(bytes: Uint8Array): Frame[] {
    const frame = decodeFrame(bytes);
    if (typeof frame === 'string') return [];
    if (frame.type === 'announce') return [{ type: 'request', settled: frame.ids.length, ids: frame.ids }];
    if (frame.type === 'packet') this.onPacket(frame.packet);
    if (frame.type !== 'request') return [];
    return frame.ids.flatMap((id) => {
      const packet = this.#offered.get(id);
      this.#offered.delete(id);
      return packet ? { type: 'packet', packet } : [];
    });
  }

  #say(frames: Frame[]): void {
    if (frames.length > 0) this.#socket.write(Buffer.concat(frames.map(encodeFrame)));
  }
}
