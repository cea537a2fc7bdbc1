/**
 * Turns what the radios hear into links: dials, greets, keeps one link to a neighbour across all adapters,
 * and rotates. It reads no clock and sets no timer.
 */

import {
  displacedByCaller,
  HANDSHAKE_MS,
  longestServing,
  ourCallWins,
  type SlotHolder,
  TENURE_MS,
  untilNextTurn,
} from '../../../core/mesh/link-slots.ts';
import { type Random, type Uniform, uniformFrom } from '../../../core/util/random.ts';
import type { Attach } from '../pipe.ts';
import { type Candidate, Candidates } from './candidates.ts';
import { Channel, WINDOW_CHUNKS } from './channel.ts';
import { type Chunk, decodeChunk, encodeChunk, TOKEN_BYTES, usableChunkBytes } from './chunks.ts';
import type { LinkReport, Order } from './messages.ts';

/** One working adapter. */
export interface Station {
  order(order: Order): void;
  candidates: Candidates;
  connections: Map<number, Connection>;
  /** The peer being dialled, until it has answered or failed to. */
  calling: string | undefined;
  /** From then on its calls insist, until one of them is welcomed. */
  turnAt: number;
}

interface Connection extends SlotHolder {
  station: Station;
  id: number;
  peer: string;
  chunkBytes: number;
  dBm: number | null;
  /** These two make it a link. */
  token?: string;
  channel?: Channel;
}

export interface Surroundings {
  attach: Attach;
  random: Random;
  now(): number;
  /** Links for each adapter. */
  slots(): number;
}

export class Neighbourhood {
  readonly #world: Surroundings;
  readonly #uniform: Uniform;
  readonly #stations = new Set<Station>();
  #token = '';

  constructor(world: Surroundings) {
    this.#world = world;
    this.#uniform = uniformFrom(world.random);
  }

  join(order: Station['order']): Station {
    // A radio that starts has a new address, which the old token would tie to its last one.
    if (this.#stations.size === 0) this.#drawToken();
    const station: Station = {
      order,
      candidates: new Candidates(this.#uniform),
      connections: new Map(),
      calling: undefined,
      turnAt: this.#world.now() + untilNextTurn(this.#uniform),
    };
    this.#stations.add(station);
    return station;
  }

  leave(station: Station): void {
    this.#stations.delete(station);
    for (const connection of station.connections.values()) this.#drop(connection);
  }

  /** Becomes a stranger. A link that outlived the old address would tie it to the new one, so none does. */
  renew(): void {
    for (const station of this.#stations) {
      for (const connection of station.connections.values()) this.#drop(connection);
      station.order({ type: 'renew' });
    }
    this.#drawToken();
  }

  linksOf(station: Station): Connection[] {
    return [...station.connections.values()].filter(({ channel }) => channel);
  }

  tick(): void {
    const now = this.#world.now();
    for (const station of this.#stations) {
      for (const connection of station.connections.values()) {
        if (!connection.channel && now - connection.since > HANDSHAKE_MS) this.#drop(connection);
      }
      for (const surplus of this.linksOf(station).slice(this.#world.slots())) this.#drop(surplus, 'rotated');
      if (station.calling === undefined) this.#dial(station, now);
    }
  }

  handle(station: Station, report: LinkReport): void {
    const now = this.#world.now();
    if (report.type === 'heard') {
      station.candidates.hear(report.peer, report.dBm, now);
    } else if (report.type === 'dialFailed') {
      station.calling = undefined;
      station.candidates.backOff(report.peer, now);
    } else if (report.type === 'opened') {
      this.#open(station, report, now);
    } else {
      const connection = station.connections.get(report.link);
      if (!connection) return;
      if (report.type === 'signal') connection.dBm = report.dBm;
      else if (report.type === 'closed') this.#drop(connection);
      else this.#receive(connection, decodeChunk(report.chunk), now);
    }
  }

  #dial(station: Station, now: number): void {
    const full = this.#isFull(station);
    if (full && now < station.turnAt) return;
    const candidate = station.candidates.pick(now, (each) => this.#isLinked(each));
    if (!candidate) return;
    if (full) {
      // Room is made first, because the controller may have none to spare for one more connection.
      const leaving = longestServing(this.linksOf(station), now);
      if (!leaving) return;
      this.#drop(leaving, 'rotated');
    }
    station.calling = candidate.peer;
    station.order({ type: 'dial', peer: candidate.peer });
  }

  #open(station: Station, report: Extract<LinkReport, { type: 'opened' }>, now: number): void {
    const { link: id, peer, dialled } = report;
    const chunkBytes = usableChunkBytes(report.chunkBytes);
    const dBm = station.candidates.get(peer)?.dBm ?? null;
    const connection: Connection = { station, id, peer, dialled, chunkBytes, dBm, since: now };
    station.connections.set(id, connection);
    if (!dialled) return;
    const insists = now >= station.turnAt || this.linksOf(station).length === 0;
    this.#send(connection, { type: 'hello', token: this.#token, insists });
  }

  #receive(connection: Connection, chunk: Chunk | null, now: number): void {
    if (!chunk || chunk.type === 'bye') this.#drop(connection);
    else if (connection.channel) connection.channel.receive(chunk);
    else if (chunk.type === 'hello' && !connection.dialled) this.#answer(connection, chunk, now);
    else if (chunk.type === 'welcome' && connection.dialled) this.#conclude(connection, chunk, now);
    else {
      if (chunk.type === 'refusal') connection.station.candidates.identify(connection.peer, chunk.token);
      this.#drop(connection);
    }
  }

  #answer(connection: Connection, { token, insists }: Extract<Chunk, { type: 'hello' }>, now: number): void {
    const { station, chunkBytes } = connection;
    const stranger = token !== this.#token && !this.#linkWith(token);
    if (stranger && insists && this.#isFull(station)) {
      const displaced = displacedByCaller(this.linksOf(station), now);
      if (displaced) this.#drop(displaced, 'rotated');
    }
    if (stranger && !this.#isFull(station)) {
      this.#send(connection, { type: 'welcome', token: this.#token, chunkBytes });
      this.#establish(connection, token, now);
    } else {
      this.#send(connection, { type: 'refusal', token: this.#token });
      this.#drop(connection);
    }
  }

  #conclude(connection: Connection, welcome: Extract<Chunk, { type: 'welcome' }>, now: number): void {
    const { station } = connection;
    const { token } = welcome;
    station.candidates.identify(connection.peer, token);
    const twin = this.#linkWith(token);
    if (twin && ourCallWins(twin, this.#token, token, now)) this.#drop(twin);
    if (this.#linkWith(token) || this.#isFull(station)) {
      this.#drop(connection);
      return;
    }
    station.calling = undefined;
    if (now >= station.turnAt) station.turnAt = now + untilNextTurn(this.#uniform);
    connection.chunkBytes = Math.min(connection.chunkBytes, welcome.chunkBytes);
    this.#establish(connection, token, now);
  }

  #establish(connection: Connection, token: string, now: number): void {
    const channel = new Channel(connection.chunkBytes, (chunk) => this.#send(connection, chunk));
    Object.assign(connection, { token, channel, since: now });
    channel.once('close', () => this.#drop(connection));
    this.#world.attach({
      kind: 'ble',
      address: connection.peer,
      stream: channel,
      window: WINDOW_CHUNKS * connection.chunkBytes,
      signal: () => connection.dBm,
    });
  }

  #drop(connection: Connection, cause: 'lost' | 'rotated' = 'lost'): void {
    const { station, id, peer, channel } = connection;
    if (!station.connections.delete(id)) return;
    // On macOS and Windows a peripheral cannot hang up; it has to ask the central to.
    this.#send(connection, { type: 'bye' });
    station.order({ type: 'close', link: id });
    channel?.destroy();
    if (connection.dialled && !channel) station.calling = undefined;

    const now = this.#world.now();
    if (channel && now - connection.since >= TENURE_MS) station.candidates.release(peer, cause, now);
    else if (channel || connection.dialled) station.candidates.backOff(peer, now);
  }

  #send({ station, id }: Connection, chunk: Chunk): void {
    station.order({ type: 'send', link: id, chunk: encodeChunk(chunk) });
  }

  #connections(): Connection[] {
    return [...this.#stations].flatMap(({ connections }) => [...connections.values()]);
  }

  #linkWith(token: string): Connection | undefined {
    return this.#connections().find((connection) => connection.token === token);
  }

  /** Our own other adapters count as linked. */
  #isLinked({ peer, token }: Candidate): boolean {
    if (token !== undefined && (token === this.#token || this.#linkWith(token))) return true;
    return this.#connections().some((connection) => connection.peer === peer);
  }

  #isFull(station: Station): boolean {
    return this.linksOf(station).length >= this.#world.slots();
  }

  #drawToken(): void {
    this.#token = Buffer.from(this.#world.random(TOKEN_BYTES)).toString('hex');
  }
}
