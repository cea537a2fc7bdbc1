/**
 * Turns what the radios hear into links: dials, greets, keeps one link to a neighbour across all adapters,
 * and rotates. It reads no clock and sets no timer.
 */

import type { Adapter, LinkFailure } from '../../../core/api/radio.ts';
import {
  callsInsist,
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
import {
  type Chunk,
  decodeChunk,
  encodeChunk,
  LINK_VERSION,
  TOKEN_BYTES,
  usableChunkBytes,
} from './chunks.ts';
import { causeOf, Failures } from './failures.ts';
import type { LinkReport, Order, Terms } from './messages.ts';
import { ResendingChannel } from './resending-channel.ts';

/** A second hello ends a link of version 1, so it waits until the first has surely been lost. */
const REPEAT_HELLO_MS = 4_000;
/** After a failed call, and up to four times this. Some adapters cannot be called while they dial. */
const PAUSE_MS = 500;
/** A controller's limit is learnt afresh after this long, because strangers' connections count towards it too. */
const CAPACITY_MS = 2 * 60_000;

/** One working adapter. */
export interface Station {
  order(order: Order): void;
  candidates: Candidates;
  connections: Map<number, Connection>;
  /** The peer being dialled, until it has answered or failed to. */
  calling: string | undefined;
  /** From then on its calls insist, until one of them is welcomed. */
  turnAt: number;
  pausesUntil: number;
  /** How many links it held when its controller last had no room for another. */
  capacity: { links: number; until: number };
  /** As the radio was last told. */
  full: boolean;
  failures: Failures;
}

interface Connection extends SlotHolder {
  station: Station;
  id: number;
  peer: string;
  chunkBytes: number;
  dBm: number | null;
  terms: Terms | null;
  /** Our hello or welcome, in case it has to be said again. */
  greeting?: Chunk;
  /** Data that overtook the welcome. */
  early: Chunk[];
  repeatAt: number;
  /** These two make it a link. */
  token?: string;
  channel?: Channel | ResendingChannel;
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
      pausesUntil: 0,
      capacity: { links: 0, until: 0 },
      full: false,
      failures: new Failures(),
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

  failuresOf(station: Station): Adapter['failures'] {
    return station.failures.recent(this.#world.now());
  }

  tick(): void {
    const now = this.#world.now();
    for (const station of this.#stations) {
      for (const connection of station.connections.values()) this.#attend(connection, now);
      for (const surplus of this.linksOf(station).slice(this.#world.slots())) this.#drop(surplus, 'rotated');
      if (station.calling === undefined && now >= station.pausesUntil) this.#dial(station, now);
      if (station.full === this.#isFull(station)) continue;
      station.full = !station.full;
      station.order({ type: 'full', full: station.full });
    }
  }

  handle(station: Station, report: LinkReport): void {
    const now = this.#world.now();
    if (report.type === 'heard') {
      station.candidates.hear(report.peer, report.dBm, now, report.longRange);
    } else if (report.type === 'dialFailed') {
      this.#dialFailed(station, report, now);
    } else if (report.type === 'failure') {
      station.failures.note(report.cause, now);
    } else if (report.type === 'opened') {
      this.#open(station, report, now);
    } else {
      const connection = station.connections.get(report.link);
      if (!connection) return;
      if (report.type === 'signal') Object.assign(connection, { dBm: report.dBm, terms: report.terms });
      else if (report.type === 'closed') this.#drop(connection);
      else this.#receive(connection, decodeChunk(report.chunk), now);
    }
  }

  #attend(connection: Connection, now: number): void {
    const { channel, greeting } = connection;
    if (channel instanceof ResendingChannel) channel.tick();
    if (channel) return;
    if (now - connection.since > HANDSHAKE_MS) this.#fail(connection, 'noHandshake');
    else if (greeting && now >= connection.repeatAt) this.#greet(connection, greeting, now);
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

  #dialFailed(
    station: Station,
    { peer, cause }: Extract<LinkReport, { type: 'dialFailed' }>,
    now: number,
  ): void {
    station.calling = undefined;
    station.pausesUntil = now + PAUSE_MS * (1 + 3 * this.#uniform());
    station.candidates.backOff(peer, now);
    station.failures.note(cause, now);
    // It then counts as full, and rotates. Otherwise a small controller would keep its first links for good.
    const links = this.linksOf(station).length;
    if (cause === 'adapterFull' && links > 0) station.capacity = { links, until: now + CAPACITY_MS };
  }

  #open(station: Station, report: Extract<LinkReport, { type: 'opened' }>, now: number): void {
    const { link: id, peer, dialled } = report;
    const chunkBytes = usableChunkBytes(report.chunkBytes);
    const dBm = station.candidates.get(peer)?.dBm ?? null;
    const connection: Connection = {
      station,
      id,
      peer,
      dialled,
      chunkBytes,
      dBm,
      terms: null,
      early: [],
      repeatAt: now,
      since: now,
    };
    station.connections.set(id, connection);
    if (!dialled) return;
    const insists = callsInsist(this.linksOf(station).length, station.turnAt, now);
    this.#greet(connection, { type: 'hello', token: this.#token, insists, version: LINK_VERSION }, now);
  }

  #greet(connection: Connection, greeting: Chunk, now: number): void {
    Object.assign(connection, { greeting, repeatAt: now + REPEAT_HELLO_MS });
    this.#send(connection, greeting);
  }

  #receive(connection: Connection, chunk: Chunk | null, now: number): void {
    const { channel, dialled, greeting, early } = connection;
    if (!chunk) this.#fail(connection, 'garbled');
    else if (chunk.type === 'bye') this.#drop(connection);
    else if (chunk.type === 'hello' && !dialled) {
      if (greeting) this.#send(connection, greeting);
      else this.#answer(connection, chunk, now);
    } else if (chunk.type === 'welcome' && dialled) {
      if (!channel) this.#conclude(connection, chunk, now);
    } else if (channel) channel.receive(chunk);
    else if (chunk.type === 'refusal') this.#turnedAway(connection, chunk.token);
    else if (chunk.type !== 'data' || !dialled) this.#fail(connection, 'garbled');
    else if (early.length < WINDOW_CHUNKS) early.push(chunk);
  }

  #turnedAway(connection: Connection, token: string): void {
    connection.station.candidates.identify(connection.peer, token);
    if (this.#isStranger(token)) this.#fail(connection, 'turnedAway');
    else this.#drop(connection);
  }

  #answer(connection: Connection, hello: Extract<Chunk, { type: 'hello' }>, now: number): void {
    const { token, insists } = hello;
    const { station, chunkBytes } = connection;
    const stranger = this.#isStranger(token);
    if (stranger && insists && this.#isFull(station)) {
      const displaced = displacedByCaller(this.linksOf(station), now);
      if (displaced) this.#drop(displaced, 'rotated');
    }
    if (stranger && !this.#isFull(station)) {
      const version = Math.min(hello.version, LINK_VERSION);
      this.#greet(connection, { type: 'welcome', token: this.#token, chunkBytes, version }, now);
      this.#establish(connection, hello, now);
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
    this.#establish(connection, welcome, now);
  }

  #establish(
    connection: Connection,
    { token, version }: { token: string; version: number },
    now: number,
  ): void {
    const { chunkBytes } = connection;
    const send = (chunk: Chunk): void => this.#send(connection, chunk);
    const channel =
      version > 1 ? new ResendingChannel(chunkBytes, send, this.#world.now) : new Channel(chunkBytes, send);
    Object.assign(connection, { token, channel, since: now });
    channel.once('close', () => this.#fail(connection, causeOf(channel.errored)));
    this.#world.attach({
      kind: 'ble',
      address: connection.peer,
      stream: channel,
      window: WINDOW_CHUNKS * chunkBytes,
      signal: () => connection.dBm,
      details: () => ({
        dialled: connection.dialled,
        chunkBytes,
        resentChunks: channel instanceof ResendingChannel ? channel.resentChunks : 0,
        terms: connection.terms,
      }),
    });
    for (const chunk of connection.early.splice(0)) channel.receive(chunk);
  }

  #fail(connection: Connection, cause: LinkFailure | null): void {
    if (cause) connection.station.failures.note(cause, this.#world.now());
    this.#drop(connection);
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

  /** Our own other adapters are no strangers. */
  #isStranger(token: string): boolean {
    return token !== this.#token && !this.#linkWith(token);
  }

  #isLinked({ peer, token }: Candidate): boolean {
    if (token !== undefined && !this.#isStranger(token)) return true;
    return this.#connections().some((connection) => connection.peer === peer);
  }

  #isFull(station: Station): boolean {
    const { links, until } = station.capacity;
    const held = this.linksOf(station).length;
    return held >= this.#world.slots() || (held >= links && this.#world.now() < until);
  }

  #drawToken(): void {
    this.#token = Buffer.from(this.#world.random(TOKEN_BYTES)).toString('hex');
  }
}
