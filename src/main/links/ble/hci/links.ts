/** A controller's connections: their data, their terms, and hanging up on those that hold the others back. */
import type { LinkFailure } from '../../../../core/api/radio.ts';
import type { Terms } from '../messages.ts';
import { Buffers } from './buffers.ts';
import { type HciEvent, type LinkEvent, phyNumbered } from './events.ts';
import { fragment, type L2capFrame, Reassembler } from './l2cap.ts';
import { type Ask, addressText, OPCODE, type Role, STATUS, statusOf, uint16 } from './packets.ts';
import { allowedPhys, type Distance, distanceAt } from './phy.ts';
import { handlingOf, timingRequest } from './replies.ts';
import { DATA_BYTES, type Equipment } from './set-up.ts';
import { INTERVAL_UNIT_MS, LONGEST_GAP, LONGEST_INTERVAL, timingParameters } from './timing.ts';

/** Longer than our own timeout. A central may choose one of 32 s, and a neighbour may refuse packets for ever. */
const STUCK_MS = 6_000;
/** For a central to grant our timing. A change takes six of the old intervals. */
const RETIMING_MS = 10_000;
/** A neighbour cannot keep the command queue busy by asking more often. */
const BETWEEN_TIMINGS_MS = 1_000;
const PREFER_LONGEST_RANGE = 2;
const LOSSES: readonly number[] = [STATUS.timedOut, STATUS.linkLayerTimedOut];

interface Link {
  role: Role;
  peer: string;
  terms: Terms;
  reassembler: Reassembler;
  distance: Distance;
  /** The PHYs last asked for. */
  allowed: number | null;
  retimedAt: number;
  /** Since when its interval has been too long to bear. */
  crawlingSince: number | null;
  closing: boolean;
}

export interface Sighting {
  dBm: number | undefined;
  terms: Terms;
}

export interface Outlets {
  ask: Ask;
  write(packet: Buffer): void;
  /** Hands a frame to a library. */
  deliver(role: Role, handle: number, frame: L2capFrame): void;
  onTrouble(cause: LinkFailure): void;
}

export class Links {
  readonly #outlets: Outlets;
  readonly #equipment: Equipment;
  readonly #buffers: Buffers;
  readonly #links = new Map<number, Link>();

  constructor(equipment: Equipment, outlets: Outlets) {
    this.#outlets = outlets;
    this.#equipment = equipment;
    this.#buffers = new Buffers(equipment.buffers.count, outlets.write);
  }

  get count(): number {
    return this.#links.size;
  }

  roleOf(handle: number): Role | undefined {
    return this.#links.get(handle)?.role;
  }

  open({ handle, role, device, interval }: Extract<HciEvent, { type: 'connected' }>): void {
    const { ask } = this.#outlets;
    const { longestPacket, abilities } = this.#equipment;
    const link: Link = {
      role,
      peer: addressText(device.subarray(1)),
      terms: { phy: '1M', dataLength: DATA_BYTES.least, intervalMs: 0 },
      reassembler: new Reassembler(),
      distance: 'near',
      allowed: null,
      retimedAt: Number.NEGATIVE_INFINITY,
      crawlingSince: null,
      closing: false,
    };
    this.#links.set(handle, link);
    this.#buffers.open(handle);
    this.update({ type: 'updated', handle, interval });
    // The default only allows long packets. Not every controller goes on to ask for them.
    if (longestPacket) void ask(OPCODE.setDataLength, [...uint16(handle), ...longestPacket]);
    if (!abilities.longRange) return;
    void ask(OPCODE.readPhy, uint16(handle)).then((result) => {
      link.terms.phy = phyNumbered(result.readUInt8(3));
      if (link.terms.phy === 'coded') link.distance = 'far';
    });
  }

  close(handle: number, reason: number): void {
    if (this.#links.get(handle)?.closing === false && LOSSES.includes(reason))
      this.#outlets.onTrouble('lost');
    this.#links.delete(handle);
    this.#buffers.close(handle);
  }

  update(event: LinkEvent): void {
    const link = this.#links.get(event.handle);
    if (!link) return;
    if (event.type === 'keyRequest') void this.#outlets.ask(OPCODE.refuseKey, uint16(event.handle));
    else if (event.type === 'phy') link.terms.phy = event.phy;
    else if (event.type === 'dataLength') link.terms.dataLength = event.bytes;
    else {
      link.terms.intervalMs = event.interval * INTERVAL_UNIT_MS;
      link.crawlingSince = event.interval > LONGEST_GAP ? (link.crawlingSince ?? performance.now()) : null;
      if (event.interval > LONGEST_INTERVAL && link.role === 'peripheral')
        this.send(event.handle, timingRequest());
    }
  }

  completed(handle: number, count: number): void {
    this.#buffers.complete(handle, count);
  }

  send(handle: number, frame: L2capFrame): void {
    const packets = fragment(handle, frame, this.#equipment.buffers.bytes);
    if (!packets.every((packet) => this.#buffers.enqueue(handle, packet))) this.hangUp(handle, 'tooSlow');
  }

  /** Takes a data packet from the controller. */
  receive(handle: number, packet: Buffer): void {
    const link = this.#links.get(handle);
    const frame = link && !link.closing && link.reassembler.push(packet);
    if (frame === 'malformed') this.hangUp(handle, 'garbled');
    else if (frame) this.#take(handle, link, frame);
  }

  hangUp(handle: number, cause?: LinkFailure): void {
    const link = this.#links.get(handle);
    if (!link || link.closing) return;
    link.closing = true;
    if (cause) this.#outlets.onTrouble(cause);
    this.#disconnect(handle, link);
  }

  hangUpAll(): void {
    for (const handle of this.#links.keys()) this.hangUp(handle);
  }

  /** To be called every few seconds. */
  upkeep(): void {
    const now = performance.now();
    for (const [handle, { crawlingSince }] of this.#links) {
      if (this.#buffers.heldMs(handle) > STUCK_MS || now - (crawlingSince ?? now) > RETIMING_MS)
        this.hangUp(handle, 'tooSlow');
    }
  }

  /** Reads a connection's signal, and moves it to the PHY that suits that. */
  async measure(role: Role, peer: string): Promise<Sighting | undefined> {
    const [handle, link] =
      [...this.#links].find(([, each]) => each.role === role && each.peer === peer) ?? [];
    if (handle === undefined || !link) return undefined;
    const result = await this.#outlets.ask(OPCODE.readRssi, uint16(handle));
    const dBm = result[0] === STATUS.success ? result.readInt8(3) : undefined;
    if (dBm !== undefined && dBm < 0) link.distance = distanceAt(dBm, link.distance);
    await this.#steer(handle, link);
    return { dBm, terms: { ...link.terms } };
  }

  async #steer(handle: number, link: Link): Promise<void> {
    const { phys } = this.#equipment;
    const allowed = allowedPhys(phys, link.distance, link.terms.phy);
    if (phys.length === 1 || allowed === link.allowed) return;
    const parameters = [
      ...uint16(handle),
      0,
      allowed,
      allowed,
      ...uint16(phys.includes('coded') ? PREFER_LONGEST_RANGE : 0),
    ];
    // One that is busy with another procedure refuses, and is asked again after the next reading.
    if ((await statusOf(this.#outlets.ask(OPCODE.setPhy, parameters))) === STATUS.success)
      link.allowed = allowed;
  }

  #take(handle: number, link: Link, frame: L2capFrame): void {
    const now = performance.now();
    const handling = handlingOf(frame, link.role, now - link.retimedAt >= BETWEEN_TIMINGS_MS);
    if (handling.type === 'reply') {
      this.send(handle, { channel: frame.channel, payload: handling.payload });
      if (!handling.timing) return;
      link.retimedAt = now;
      void this.#outlets.ask(OPCODE.updateConnection, [
        ...uint16(handle),
        ...timingParameters(handling.timing),
      ]);
    } else if (handling.type === 'deliver') {
      try {
        this.#outlets.deliver(link.role, handle, frame);
      } catch {
        // The libraries throw on a truncated request. That should cost its sender a link, not everyone theirs.
        this.hangUp(handle, 'garbled');
      }
    }
  }

  #disconnect(handle: number, link: Link): void {
    void statusOf(this.#outlets.ask(OPCODE.disconnect, [...uint16(handle), STATUS.userHungUp])).then(
      (status) => {
        // Refused, so whoever next finds fault with it may try again.
        if (status !== STATUS.success) link.closing = false;
      },
    );
  }
}
