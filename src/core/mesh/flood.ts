/**
 * Smart broadcast: announce the ids of the packets held, request the unseen ones, deliver those.
 * The flood never learns whether a packet decrypted, so nothing that it sends can depend on that.
 */
import { epochOf, packetFault } from '../formats/packet.ts';
import { Allowance } from './allowance.ts';
import { encodeFrame, FRAME_HEADER_BYTES, type Frame, LANES, type Lane, NORMAL, SURPLUS } from './frames.ts';
import type { Link } from './link.ts';
import { type Digest, epochOfId, idOf, type PacketId } from './packet-id.ts';
import { FRESH } from './pipeline.ts';
import { PacketStore } from './store.ts';
import type { Traffic } from './traffic.ts';
import {
  ANNOUNCE_WINDOW,
  FAIR_BURST_BYTES,
  MAX_IDS_PER_FRAME,
  MAX_OPEN_REQUESTS,
  NEWCOMER_MS,
  RESERVE_BYTES_PER_SECOND,
} from './tuning.ts';
import { Wants } from './wants.ts';

export type FloodOutput =
  /** A packet not seen before. */
  | { type: 'packet'; id: PacketId; packet: Uint8Array; link: number; lane: Lane }
  /** A neighbour has been given one of our own packets, for the first time. */
  | { type: 'taken'; id: PacketId };

export class Flood {
  readonly store: PacketStore;
  readonly wants: Wants;
  readonly #traffic: Traffic;
  readonly #digest: Digest;
  readonly #emit: (output: FloodOutput) => void;
  readonly #untaken = new Set<PacketId>();
  readonly #reserve: Allowance;
  #oldest = 0;
  #newest = 0;

  constructor(
    storeBytes: number,
    digest: Digest,
    traffic: Traffic,
    emit: (output: FloodOutput) => void,
    now: number,
  ) {
    this.#reserve = new Allowance(RESERVE_BYTES_PER_SECOND, FAIR_BURST_BYTES, 'full', now);
    this.store = new PacketStore(storeBytes);
    this.wants = new Wants(traffic);
    this.#digest = digest;
    this.#traffic = traffic;
    this.#emit = emit;
  }

  /** Sets the target epochs that are carried, and lets older packets go. */
  setEpochWindow(oldest: number, newest: number): void {
    if (oldest > this.#oldest) {
      this.store.expire(oldest);
      for (const id of this.#untaken) if (!this.store.get(id)) this.#untaken.delete(id);
    }
    this.#oldest = oldest;
    this.#newest = newest;
  }

  publish(packet: Uint8Array, now: number): void {
    const id = idOf(packet, this.#digest);
    if (this.store.get(id) || epochOf(packet) < this.#oldest) return;
    this.#untaken.add(id);
    const frame = encodeFrame({ type: 'packet', packet });
    this.#traffic.drop(
      'storeFull',
      this.store.add({ id, frame, lane: NORMAL, holders: [], source: this }, now),
    );
  }

  /** Takes back a packet of our own that no neighbour has. */
  withdraw(id: PacketId): void {
    const held = this.store.get(id);
    if (this.#untaken.delete(id) && held) this.store.remove(held);
  }

  receive(link: Link, frame: Frame, bytes: Uint8Array, now: number): void {
    if (frame.type === 'announce') this.#onAnnounce(link, frame.lane, frame.ids, now);
    else if (frame.type === 'request') this.#onRequest(link, frame.settled, frame.ids);
    else if (frame.type === 'packet') this.#onPacket(link, frame.packet, bytes, now);
    else if (frame.type === 'gone') for (const id of frame.ids) this.wants.refused(id, link, now);
  }

  checkTimeouts(links: Iterable<Link>, now: number): void {
    this.wants.checkTimeouts(links, this.#oldest, now);
  }

  onLinkClosed(link: Link, now: number): void {
    this.wants.onLinkClosed(link, now);
    this.store.onLinkClosed(link, now);
  }

  /** The most urgent frame for `link`. Nothing is encoded until the link can take it. */
  nextFrame(link: Link, now: number): Uint8Array | undefined {
    const { pipeline } = link;
    this.wants.fill(link, now);
    if (pipeline.unsent.length > 0 || pipeline.settled >= ANNOUNCE_WINDOW / 4) {
      const settled = Math.min(pipeline.settled, 0xffff);
      pipeline.settled = 0;
      return encodeFrame({ type: 'request', settled, ids: pipeline.unsent.splice(0, MAX_IDS_PER_FRAME) });
    }
    for (const lane of LANES) {
      const frame = this.#nextAnnouncement(link, lane) ?? this.#nextUpload(link, lane);
      if (frame) return frame;
    }
    if (link.gone.length === 0) return undefined;
    return encodeFrame({ type: 'gone', ids: link.gone.splice(0, MAX_IDS_PER_FRAME) });
  }

  #onAnnounce(link: Link, lane: Lane, ids: PacketId[], now: number): void {
    const likelyLane = link.allowance.left(now) < 0 ? SURPLUS : lane;
    link.pipeline.settled += ids.length;
    if (ids.length < MAX_IDS_PER_FRAME) link.listeningUntil = null;
    // The last offer is the first to be asked for.
    for (const id of ids.reverse()) {
      const held = this.store.get(id);
      const epoch = epochOfId(id);
      if (held) {
        if (held.place >= link.cursors[held.lane] && !held.holders.includes(link)) {
          held.holders = [...held.holders.filter((holder) => !holder.closed), link];
        }
      } else if (epoch >= this.#oldest && epoch <= this.#newest && !this.store.refuses(id, likelyLane)) {
        if (this.wants.announced(id, lane, FRESH, link, now)) link.pipeline.settled--;
      }
    }
  }

  #onRequest(link: Link, settled: number, ids: PacketId[]): void {
    link.unsettled = Math.max(link.unsettled - settled, 0);
    for (const id of ids) {
      if (link.queued + link.gone.length >= MAX_OPEN_REQUESTS) this.#traffic.drop('overLimit');
      else {
        link.uploads[this.store.get(id)?.lane ?? SURPLUS].push(id);
        link.queued++;
      }
    }
  }

  #onPacket(link: Link, packet: Uint8Array, frame: Uint8Array, now: number): void {
    const traffic = this.#traffic;
    traffic.packetsIn++;
    link.flow.packetsIn++;
    if (packetFault(packet)) {
      traffic.drop('malformedPacket');
      return;
    }
    const id = idOf(packet, this.#digest);
    const want = this.wants.arrived(id, link, now);
    if (epochOf(packet) < this.#oldest) traffic.expired++;
    else if (epochOf(packet) > this.#newest) traffic.drop('tooFarAhead');
    else if (this.store.get(id)) traffic.duplicate++;
    else {
      const lane = want?.lane === SURPLUS ? SURPLUS : this.#meter(link, packet.length, now);
      if (this.store.refuses(id, lane)) {
        traffic.duplicate++;
        return;
      }
      traffic.new++;
      traffic.payloadIn += packet.length;
      // A view would keep the whole chunk that it arrived in alive.
      const kept = frame.byteLength === frame.buffer.byteLength ? frame : new Uint8Array(frame);
      const holders = want?.holders ?? [link];
      traffic.drop('storeFull', this.store.add({ id, frame: kept, lane, holders, source: link }, now));
      this.#emit({ type: 'packet', id, packet, link: link.id, lane });
    }
  }

  /**
   * The lane for a packet that `link` brought as normal. Its allowance can go into debt, so that while a
   * flood lasts all of it is surplus, and the next hop sees only the crowd in the normal lane.
   */
  #meter(link: Link, bytes: number, now: number): Lane {
    if (link.allowance.afford(bytes, now)) return NORMAL;
    const mayBorrow = now - link.openedAt < NEWCOMER_MS && link.allowance.left(now) >= 0;
    if (mayBorrow && this.#reserve.afford(bytes, now)) return NORMAL;
    link.allowance.overdraw(bytes, now);
    return SURPLUS;
  }

  #nextAnnouncement(link: Link, lane: Lane): Uint8Array | undefined {
    if (link.listeningUntil !== null || !this.store.hasUnannounced(link, lane)) return undefined;
    const room = (lane === NORMAL ? ANNOUNCE_WINDOW : ANNOUNCE_WINDOW / 2) - link.unsettled - link.queued;
    // A window that opens by one id at each upload would otherwise be filled with one frame an id.
    if (room < MAX_IDS_PER_FRAME) return undefined;
    const ids = this.store.takeUnannounced(link, lane, MAX_IDS_PER_FRAME);
    link.unsettled += ids.length;
    return ids.length > 0 ? encodeFrame({ type: 'announce', lane, ids }) : undefined;
  }

  #nextUpload(link: Link, lane: Lane): Uint8Array | undefined {
    if (link.queued === 0) return undefined;
    for (let id = link.uploads[lane].shift(); id; id = link.uploads[lane].shift()) {
      link.queued--;
      const frame = this.store.get(id)?.frame;
      if (!frame) {
        link.gone.push(id);
        continue;
      }
      link.flow.packetsOut++;
      this.#traffic.packetsOut++;
      this.#traffic.payloadOut += frame.length - FRAME_HEADER_BYTES;
      if (this.#untaken.delete(id)) this.#emit({ type: 'taken', id });
      return frame;
    }
    return undefined;
  }
}
