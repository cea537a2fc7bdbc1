/** Joins an open profile to the mesh: tries every packet, seals the outbox, and erases on time. */
import type { Entry } from '../../core/chat/history.ts';
import { expiryOf } from '../../core/clock/epoch.ts';
import type { FloodOutput } from '../../core/mesh/flood.ts';
import { FRAME_HEADER_BYTES } from '../../core/mesh/frames.ts';
import { idOf, type PacketId } from '../../core/mesh/packet-id.ts';
import { TrialQueue } from '../../core/mesh/trial-queue.ts';
import { Refusal } from '../../core/refusal.ts';
import type { Mesh } from './mesh.ts';
import type { Session } from './session.ts';
import { systemDigest } from './system.ts';

/** One job under way and one behind it keeps a worker busy, and leaves the order to the queues here. */
const JOBS_PER_WORKER = 2;

export class Messenger {
  readonly session: Session;
  /** Packets with an invalid capsule, and letters to us that were forged or damaged. */
  readonly drops = { invalidCapsule: 0, refusedLetter: 0 };
  readonly #mesh: Mesh;
  readonly #warn: (error: unknown) => void;
  readonly #trials = new TrialQueue();
  #opening = 0;
  #sealing = 0;
  #ticking = false;
  #stopped = false;

  constructor(session: Session, mesh: Mesh, warn: (error: unknown) => void) {
    this.session = session;
    this.#mesh = mesh;
    this.#warn = warn;
  }

  /** Packets that have yet to be tried. */
  get backlog(): number {
    return this.#trials.length + this.#opening;
  }

  start(): void {
    this.#mesh.on('packet', this.#onPacket).on('taken', this.#onTaken).on('linkDown', this.#onLinkDown);
    for (const { id, lane } of this.#mesh.node.store.all()) this.#trials.push(id, 0, lane);
    this.#tryPackets();
  }

  stop(): void {
    this.#stopped = true;
    this.#mesh.off('packet', this.#onPacket).off('taken', this.#onTaken).off('linkDown', this.#onLinkDown);
  }

  /** Stops, and announces the messages that were being held back for order. */
  async flush(): Promise<void> {
    this.stop();
    this.session.chat.close();
    await this.session.save().catch(this.#warn);
  }

  /** Call about once a second, and on waking. */
  async tick(): Promise<void> {
    if (this.#ticking || this.#stopped) return;
    this.#ticking = true;
    await this.erase(this.#mesh.node.clock.systemClock === 'confirmed').catch(this.#warn);
    if (!this.#stopped) {
      this.session.chat.tick(this.#mesh.now());
      this.sealOutbox();
      await this.session.save().catch(this.#warn);
    }
    this.#ticking = false;
  }

  erase(dateConfirmed: boolean): Promise<void> {
    const now = this.#mesh.now();
    const times = { system: now.system, erasure: this.#mesh.node.clock.erasureTime(now) };
    return this.session.keys.erase(times, dateConfirmed);
  }

  sealOutbox(): void {
    const now = this.#mesh.now();
    if (this.#stopped || !this.#mesh.node.readyToPublish(now)) return;
    while (this.#sealing < this.#capacity) {
      const entry = this.session.chat.outbox.next(now.mesh);
      if (!entry) return;
      void this.#seal(entry);
    }
  }

  get #capacity(): number {
    return JOBS_PER_WORKER * this.session.pool.size;
  }

  async #seal(entry: Entry): Promise<void> {
    const { chat, keys, pool } = this.session;
    this.#sealing++;
    try {
      const request = chat.sealRequest(entry, keys.card, this.#mesh.now());
      const packet = await pool.run('seal', request);
      if (!this.#stopped && chat.outbox.sealed(entry, idOf(packet, systemDigest), expiryOf(request.epoch))) {
        this.#mesh.handle({ type: 'publish', packet });
      }
      queueMicrotask(() => this.sealOutbox());
    } catch (error) {
      chat.outbox.failed(entry);
      if (!this.#stopped) this.#warn(error);
    }
    this.#sealing--;
  }

  readonly #onTaken = ({ id }: { id: PacketId }): void => {
    this.session.chat.taken(id, this.#mesh.now());
    this.session.save().catch(this.#warn);
  };

  readonly #onLinkDown = (): void => {
    if (this.#mesh.node.neighbours.length > 0) return;
    for (const id of this.session.chat.outbox.unsealAll()) this.#mesh.handle({ type: 'withdraw', id });
  };

  readonly #onPacket = ({ id, link, lane }: Extract<FloodOutput, { type: 'packet' }>): void => {
    const { store } = this.#mesh.node;
    this.#trials.push(id, link, lane);
    if (this.#trials.length > 2 * store.count + 1024)
      this.#trials.retain((each) => store.get(each) !== undefined);
    this.#tryPackets();
  };

  #tryPackets(): void {
    while (!this.#stopped && this.#opening < this.#capacity) {
      const id = this.#trials.shift();
      if (!id) return;
      const frame = this.#mesh.node.store.get(id)?.frame;
      if (frame) void this.#try(frame.subarray(FRAME_HEADER_BYTES));
    }
  }

  async #try(packet: Uint8Array): Promise<void> {
    this.#opening++;
    try {
      const opening = await this.session.openPacket(packet);
      if (opening && !this.#stopped) {
        this.session.chat.receive(opening.author, opening.content, this.#mesh.now());
        this.session.save().catch(this.#warn);
      }
    } catch (error) {
      if (this.#stopped) return;
      if (!(error instanceof Refusal) || error.code === 'workerFailed') this.#warn(error);
      else this.drops[error.code === 'packetDamaged' ? 'invalidCapsule' : 'refusedLetter']++;
    } finally {
      this.#opening--;
      this.#tryPackets();
    }
  }
}
