/**
 * Nothing automatic leaves at a time of its own choosing: it rides in a slot, in the place of a dummy.
 * Whether a slot is used, when, and with what size and target epoch, is settled without looking at the chat.
 */
import { epochAt, targetEpoch } from '../clock/epoch.ts';
import { epochOf, withEpoch } from '../formats/packet.ts';
import type { Lifetime } from '../limits.ts';
import type { Uniform } from '../util/random.ts';
import type { Host } from './host.ts';
import { ask, seal, type Task } from './jobs.ts';
import type { Outbox, Outgoing } from './outbox.ts';
import { SlotSchedule } from './slot-schedule.ts';

/** A slot's packet is sealed this long before it leaves, so that the work does not show in the timing. */
const SEALING_LEAD_MS = 2_000;

interface Slot {
  epoch: number;
  outgoing: Outgoing | undefined;
  packet?: Uint8Array;
}

export class Slots {
  /** Slots come every ten seconds, and first attempts wait for them too. */
  readonly cover: boolean;
  lifetime: Lifetime;
  readonly #host: Host;
  readonly #outbox: Outbox;
  readonly #schedule: SlotSchedule;
  #dummy: Uint8Array | undefined;
  #next: Slot | undefined;

  constructor(host: Host, outbox: Outbox, cover: boolean, lifetime: Lifetime, uniform: Uniform) {
    this.cover = cover;
    this.lifetime = lifetime;
    this.#host = host;
    this.#outbox = outbox;
    this.#schedule = new SlotSchedule(cover, uniform, host.now().monotonic, host.mesh.traffic.new);
    host.start(this.#makeDummy());
  }

  get deadline(): number {
    return this.#schedule.dueAt - (this.#next ? 0 : SEALING_LEAD_MS);
  }

  /** Call about once a second. */
  observe(monotonic: number): void {
    this.#schedule.observe(monotonic, this.#host.mesh.traffic.new);
  }

  /** Call at the deadline. */
  tick(): void {
    if (this.#next) this.#send(this.#next);
    else this.#prepare();
  }

  /** Gives back what was to ride in the next slot. */
  stop(): void {
    if (this.#next?.outgoing) this.#outbox.giveBack(this.#next.outgoing);
  }

  #prepare(): void {
    const now = this.#host.now();
    const outgoing = this.#host.mesh.readyToPublish(now)
      ? this.#outbox.forSlot(now.mesh, this.lifetime, this.cover)
      : undefined;
    this.#next = { epoch: targetEpoch(now.mesh + SEALING_LEAD_MS, this.lifetime), outgoing };
    if (outgoing) this.#host.start(this.#seal(this.#next, outgoing));
  }

  #send({ epoch, outgoing, packet }: Slot): void {
    const { mesh } = this.#host;
    const now = this.#host.now();
    const dummy = this.#dummy;
    this.#next = undefined;
    this.#schedule.advance(now.monotonic);
    // Without a dummy a real packet stays back too: leaving would show that it was real.
    const used = dummy !== undefined && mesh.readyToPublish(now);
    // A key that a wrong clock has run ahead seals for a later epoch, which would stand out.
    const passes = used && packet?.length === dummy.length && epochOf(packet) === epoch;
    const real = outgoing && passes && this.#outbox.offer(outgoing, packet, now.mesh);
    if (outgoing && !real) this.#outbox.giveBack(outgoing);
    if (used) {
      this.#host.publish(real ? packet : withEpoch(dummy, epoch));
      mesh.traffic.slots++;
    }
    if (used || !dummy) this.#host.start(this.#makeDummy());
  }

  *#seal(slot: Slot, { plaintext }: Outgoing): Task {
    slot.packet = yield* seal(plaintext, slot.epoch);
  }

  *#makeDummy(): Task {
    this.#dummy = undefined;
    this.#dummy = yield* ask('dummy', epochAt(this.#host.now().mesh));
  }
}
