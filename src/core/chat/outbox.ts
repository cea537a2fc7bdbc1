/**
 * Our messages that no neighbour has taken yet. They wait unsealed, since a packet starts to expire the
 * moment it is made, and are sealed afresh if nobody takes the packet in time.
 */
import type { PacketId } from '../mesh/packet-id.ts';
import type { Entry } from './history.ts';

interface Slot {
  entry: Entry;
  packet: { id: PacketId; expiresAt: number } | 'sealing' | null;
}

export class Outbox {
  readonly #slots = new Map<Entry, Slot>();
  readonly #byPacket = new Map<PacketId, Slot>();

  add(entry: Entry): void {
    this.#slots.set(entry, { entry, packet: null });
  }

  /** Returns the packet that was on offer for it, which should be withdrawn. */
  remove(entry: Entry): PacketId | undefined {
    const slot = this.#slots.get(entry);
    this.#slots.delete(entry);
    return slot && this.#unseal(slot);
  }

  /** The oldest message that needs a packet. Answer with `sealed` or `failed`. */
  next(meshTime: number): Entry | undefined {
    for (const slot of this.#slots.values()) {
      if (slot.packet === 'sealing' || (slot.packet && meshTime < slot.packet.expiresAt)) continue;
      this.#unseal(slot);
      slot.packet = 'sealing';
      return slot.entry;
    }
    return undefined;
  }

  /** False if the message was removed meanwhile, and its packet must not go out. */
  sealed(entry: Entry, id: PacketId, expiresAt: number): boolean {
    const slot = this.#slots.get(entry);
    if (!slot) return false;
    slot.packet = { id, expiresAt };
    this.#byPacket.set(id, slot);
    return true;
  }

  failed(entry: Entry): void {
    const slot = this.#slots.get(entry);
    if (slot) slot.packet = null;
  }

  taken(id: PacketId): { entry: Entry; expiresAt: number } | undefined {
    const { entry, packet } = this.#byPacket.get(id) ?? {};
    if (!entry || !packet || packet === 'sealing') return undefined;
    this.remove(entry);
    return { entry, expiresAt: packet.expiresAt };
  }

  /** For when the last neighbour has left. Returns the packets to withdraw. */
  unsealAll(): PacketId[] {
    return [...this.#byPacket.values()].flatMap((slot) => this.#unseal(slot) ?? []);
  }

  #unseal(slot: Slot): PacketId | undefined {
    if (!slot.packet || slot.packet === 'sealing') return undefined;
    const { id } = slot.packet;
    this.#byPacket.delete(id);
    slot.packet = null;
    return id;
  }
}
