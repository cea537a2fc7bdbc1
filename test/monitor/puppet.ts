/** A neighbour on TCP whose clock and packets are the caller's to choose, and which counts what it sends. */
import { randomBytes, randomInt } from 'node:crypto';
import { EventEmitter, once } from 'node:events';
import { connect, type Socket } from 'node:net';
import { epochAt } from '../../src/core/clock/epoch.ts';
import { encodeHeader } from '../../src/core/formats/packet.ts';
import {
  decodeFrame,
  encodeFrame,
  type Frame,
  FrameSplitter,
  WIRE_VERSION,
} from '../../src/core/mesh/frames.ts';

/** Well-formed as far as a relay looks, and for nobody. */
export function junkPacket(epoch: number = epochAt(Date.now())): Uint8Array {
  const packet = new Uint8Array(randomBytes(512));
  packet.set(encodeHeader(epoch, new Uint8Array()));
  return packet;
}

export class Puppet {
  bytesSent = 0;
  readonly #socket: Socket;
  /** The node's frames, by type. */
  readonly #heard = new EventEmitter();
  #beacons: NodeJS.Timeout | undefined;

  private constructor(socket: Socket) {
    const splitter = new FrameSplitter();
    this.#socket = socket.setNoDelay().on('error', () => undefined);
    socket.on('data', (chunk: Uint8Array) => {
      for (const frame of splitter.push(chunk).map(decodeFrame)) {
        if (typeof frame !== 'string') this.#heard.emit(frame.type, frame);
      }
    });
    this.say({ type: 'hello', version: WIRE_VERSION, nonce: randomInt(2 ** 47) });
  }

  /**
   * Waits for the node's first beacon, which shows that it has read our hello. A puppet does not reconcile,
   * so it hears of no packet from before then.
   */
  static async dial(address: string): Promise<Puppet> {
    const socket = connect(Number(address.split(':')[1]), '127.0.0.1');
    await once(socket, 'connect');
    const puppet = new Puppet(socket);
    await once(puppet.#heard, 'clock');
    return puppet;
  }

  say(frame: Frame): void {
    const bytes = encodeFrame(frame);
    this.bytesSent += bytes.length;
    this.#socket.write(bytes);
  }

  /** More often than a node would, so that it is heard before every vote. */
  tellTime(time: () => number): this {
    const tell = (): void => this.say({ type: 'clock', time: time() });
    tell();
    this.#beacons = setInterval(tell, 2_000);
    return this;
  }

  /** Asks for every packet that is announced to it. */
  fetchAll(): this {
    this.#heard.on('announce', ({ ids }) => this.say({ type: 'request', settled: ids.length, ids }));
    return this;
  }

  leave(): void {
    clearInterval(this.#beacons);
    this.#socket.destroy();
  }
}
