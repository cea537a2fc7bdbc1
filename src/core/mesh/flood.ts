/**
 * Smart broadcast: announce the ids of the packets held, request the unseen ones, deliver those.
 * The flood never learns whether a packet decrypted, so nothing that it sends can depend on that.
 */
import { epochOf, packetFault } from '../formats/packet.ts';
import { Allowance } from './allowance.ts';
import { Backlog } from './backlog.ts';
import {
  encodeFrame,
  FIRST_WIRE_VERSION,
  FRAME_HEADER_BYTES,
  type Frame,
  LANES,
  type Lane,
  NORMAL,
  SURPLUS,
} from './frames.ts';
import type { Link } from './link.ts';
import { type Digest, epochOfId, idOf, type PacketId } from './packet-id.ts';
import { BACKLOG, FRESH, type Rank } from './pipeline.ts';
import { EVERYTHING, topRanges } from './ranges.ts';
import { Reconciliation } from './reconciliation.ts';
import { mayBeTold, PacketStore } from './store.ts';
import type { Traffic } from './traffic.ts';
import {
  ANNOUNCE_WINDOW,
  BACKLOG_WINDOW,
  FAIR_BURST_BYTES,
  LISTEN_FIRST_MS,
  LISTEN_FIRST_PACKETS,
  MAX_IDS_PER_FRAME,
  MAX_OPEN_REQUESTS,
  NEWCOMER_MS,
  RESERVE_BYTES_PER_SECOND,
  SPARED_FOR_FRESH_BYTES,
  SURPLUS_WINDOW,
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

  /** What comes from now on is announced to `link`. What came before is its backlog. */
  onGreeted(link: Link, theirNonce: number, now: number): void {
    const { index, nextPlace, count } = this.store;
    link.firstPlace = nextPlace;
    link.cursors.fill(nextPlace);
    link.backlog = new Backlog(index, link);
    if (link.version > FIRST_WIRE_VERSION) {
      const nonces = { ours: link.nonce, theirs: theirNonce };
      link.reconciliation = new Reconciliation(
        index,
        link.backlog,
        nonces,
        topRanges(this.#oldest, this.#newest),
      );
    } else {
      link.backlog.add(EVERYTHING);
      if (link.nonce < theirNonce && count > LISTEN_FIRST_PACKETS)
        link.listeningUntil = now + LISTEN_FIRST_MS;
    }
  }

  receive(link: Link, frame: Frame, bytes: Uint8Array, now: number): void {
    if (frame.type === 'announce') this.#onAnnounce(link, frame.lane, FRESH, frame.ids, now);
    else if (frame.type === 'backlog') this.#onAnnounce(link, frame.lane, BACKLOG, frame.ids, now);
    else if (frame.type === 'request') this.#onRequest(link, frame.settled, frame.ids);
    else if (frame.type === 'packet') this.#onPacket(link, frame.packet, bytes, now);
    else if (frame.type === 'gone') for (const id of frame.ids) this.wants.refused(id, link, now);
    else if (frame.type === 'summary' || frame.type === 'differ') {
      if (link.reconciliation?.receive(frame, this.#oldest)) link.catchingUp = true;
      else this.#traffic.drop('overLimit');
    }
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
    const frame =
      this.#nextAnnouncement(link, NORMAL) ??
      this.#nextUpload(link, NORMAL) ??
      this.#nextCatchingUp(link) ??
      this.#nextAnnouncement(link, SURPLUS) ??
      this.#nextUpload(link, SURPLUS) ??
      this.#nextListing(link, SURPLUS);
    if (frame || link.gone.length === 0) return frame;
    return encodeFrame({ type: 'gone', ids: link.gone.splice(0, MAX_IDS_PER_FRAME) });
  }

  #onAnnounce(link: Link, lane: Lane, rank: Rank, ids: PacketId[], now: number): void {
    const likelyLane = this.store.nearlyFull && link.allowance.left(now) < 0 ? SURPLUS : lane;
    link.pipeline.settled += ids.length;
    if (ids.length < MAX_IDS_PER_FRAME) link.listeningUntil = null;
    // The last offer is the first to be asked for, except in the backlog.
    for (const id of rank === BACKLOG && lane === NORMAL ? ids : ids.reverse()) {
      const held = this.store.get(id);
      const epoch = epochOfId(id);
      if (held) {
        if (mayBeTold(link, held) && !held.holders.includes(link)) {
          held.holders = [...held.holders.filter((holder) => !holder.closed), link];
        }
      } else if (epoch >= this.#oldest && epoch <= this.#newest && !this.store.refuses(id, likelyLane)) {
        if (this.wants.announced(id, lane, rank, link, now)) link.pipeline.settled--;
      }
    }
  }

  #onRequest(link: Link, settled: number, ids: PacketId[]): void {
    link.unsettled = Math.max(link.unsettled - settled, 0);
    for (const id of ids) {
      if (link.queued + link.gone.length >= MAX_OPEN_REQUESTS) this.#traffic.drop('overLimit');
      else {
        const held = this.store.get(id);
        // Version 1 asks for a whole backlog at once, and its fresh packets must not wait behind that.
        const later = !held || (link.version === FIRST_WIRE_VERSION && held.place < link.firstPlace);
        link.uploads[later ? SURPLUS : held.lane].push(id);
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
      const lane =
        want?.lane === SURPLUS ? SURPLUS : this.#meter(link, packet.length, want?.old ?? false, now);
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
   * flood lasts all of it is surplus, and the next hop sees only the crowd in the normal lane. Catching
   * up on `old` packets always leaves some, so that fresh ones are still tried and passed on first.
   */
  #meter(link: Link, bytes: number, old: boolean, now: number): Lane {
    const spared = old ? SPARED_FOR_FRESH_BYTES : 0;
    if (link.allowance.afford(bytes, spared, now)) return NORMAL;
    const mayBorrow = now - link.openedAt < NEWCOMER_MS && link.allowance.left(now) >= 0;
    if (mayBorrow && this.#reserve.afford(bytes, spared, now)) return NORMAL;
    if (!old) link.allowance.overdraw(bytes, now);
    return SURPLUS;
  }

  #nextAnnouncement(link: Link, lane: Lane): Uint8Array | undefined {
    const window = lane === NORMAL ? ANNOUNCE_WINDOW : SURPLUS_WINDOW;
    if (!this.store.hasUnannounced(link, lane) || !link.mayAnnounce(window)) return undefined;
    return offer(link, 'announce', lane, this.store.takeUnannounced(link, lane, MAX_IDS_PER_FRAME));
  }

  #nextCatchingUp(link: Link): Uint8Array | undefined {
    if (!link.catchingUp) return undefined;
    const summary = link.reconciliation?.nextSummary(this.#oldest);
    if (summary) return encodeFrame(summary);
    const listing = this.#nextListing(link, NORMAL);
    if (listing) return listing;
    const differ = link.reconciliation?.nextDiffer();
    if (differ) return encodeFrame(differ);
    link.catchingUp = LANES.some((lane) => link.backlog?.has(lane));
    return undefined;
  }

  #nextListing(link: Link, lane: Lane): Uint8Array | undefined {
    const window = lane === NORMAL ? BACKLOG_WINDOW : SURPLUS_WINDOW;
    if (!link.catchingUp || !link.backlog?.has(lane) || !link.mayAnnounce(window)) return undefined;
    const type = link.version > FIRST_WIRE_VERSION ? 'backlog' : 'announce';
    return offer(link, type, lane, link.backlog.take(lane, MAX_IDS_PER_FRAME));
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

function offer(
  link: Link,
  type: 'announce' | 'backlog',
  lane: Lane,
  ids: PacketId[],
): Uint8Array | undefined {
  link.unsettled += ids.length;
  return ids.length > 0 ? encodeFrame({ type, lane, ids }) : undefined;
}
