/** Seals what there is to send and hands it to the mesh: at once, or in cover mode one packet a slot. */
import type { Settings } from '../../core/api/settings.ts';
import type { Job } from '../../core/chat/sending.ts';
import { expiryOf, targetEpoch } from '../../core/clock/epoch.ts';
import { epochOf } from '../../core/formats/packet.ts';
import { COVER_SLOT_SECONDS } from '../../core/limits.ts';
import { idOf, type PacketId } from '../../core/mesh/packet-id.ts';
import type { NodeDriver } from './driver.ts';
import type { OpenProfile } from './open-profile.ts';
import { systemDigest } from './system.ts';

/** A slot's packet is sealed this long before it leaves, so that the work does not show in the timing. */
const SEALING_LEAD_MS = 1_000;

export type Cover = Pick<Settings, 'coverMode' | 'coverLifetime'>;

export class Outbound {
  readonly #session: OpenProfile;
  readonly #mesh: NodeDriver;
  readonly #cover: () => Cover;
  readonly #warn: (error: unknown) => void;
  #slots: NodeJS.Timeout | undefined;
  #underWay = 0;

  constructor(session: OpenProfile, mesh: NodeDriver, cover: () => Cover, warn: (error: unknown) => void) {
    this.#session = session;
    this.#mesh = mesh;
    this.#cover = cover;
    this.#warn = (error) => {
      if (this.#slots) warn(error);
    };
  }

  start(): void {
    this.#slots = setInterval(() => this.#fillSlot().catch(this.#warn), COVER_SLOT_SECONDS * 1000);
    this.#mesh.on('taken', this.#onTaken).on('linkDown', this.#onLinkDown);
  }

  stop(): void {
    clearInterval(this.#slots);
    this.#slots = undefined;
    this.#mesh.off('taken', this.#onTaken).off('linkDown', this.#onLinkDown);
  }

  /** Seals as much as the workers have room for. In cover mode everything waits for its slot instead. */
  flush(): void {
    const now = this.#mesh.now();
    if (!this.#slots || this.#cover().coverMode || !this.#mesh.node.readyToPublish(now)) return;
    while (this.#underWay < this.#session.pool.capacity) {
      const job = this.#session.chat.sending.next(now.mesh);
      if (!job) return;
      this.#underWay++;
      this.#seal(job, now.mesh)
        .finally(() => this.#underWay--)
        .then((packet) => {
          if (this.#isWanted(job, packet)) this.#publish(packet);
          this.flush();
        }, this.#warn);
    }
  }

  async #fillSlot(): Promise<void> {
    const { coverMode, coverLifetime } = this.#cover();
    const now = this.#mesh.now();
    if (!coverMode || !this.#mesh.node.readyToPublish(now)) return;
    const job = this.#session.chat.sending.nextUnderCover(now.mesh, coverLifetime);
    // The dummy is made either way: the slot is filled even if its message fails, or is deleted meanwhile.
    const [dummy, packet] = await Promise.all([
      this.#session.pool.run('dummy', targetEpoch(now.mesh, coverLifetime)),
      job && this.#seal(job, now.mesh).catch(this.#warn),
      new Promise((resolve) => setTimeout(resolve, SEALING_LEAD_MS)),
    ]);
    this.#publish(job && packet && this.#isWanted(job, packet) ? packet : dummy);
  }

  async #seal({ sealable, lifetime, parcel }: Job, meshTime: number): Promise<Uint8Array> {
    try {
      return await this.#session.pool.run('seal', { ...sealable, epoch: targetEpoch(meshTime, lifetime) });
    } catch (error) {
      if (parcel) this.#session.chat.sending.outbox.failed(parcel);
      throw error;
    }
  }

  /** Notes the packet in the outbox. False if its message was removed while it was being sealed. */
  #isWanted({ parcel }: Job, packet: Uint8Array): boolean {
    const { outbox } = this.#session.chat.sending;
    return !parcel || outbox.sealed(parcel, idOf(packet, systemDigest), expiryOf(epochOf(packet)));
  }

  #publish(packet: Uint8Array): void {
    if (this.#slots) this.#mesh.handle({ type: 'publish', packet });
  }

  readonly #onTaken = ({ id }: { id: PacketId }): void => {
    this.#session.chat.sending.taken(id, this.#mesh.now().system);
    this.#session.save().catch(this.#warn);
  };

  /** Under cover nothing is withdrawn: only a real packet would be, and the next neighbour could tell. */
  readonly #onLinkDown = (): void => {
    if (this.#mesh.node.neighbours.length === 0 && !this.#cover().coverMode)
      this.#session.chat.sending.withdrawAll();
  };
}
