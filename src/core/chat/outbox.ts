/**
 * What we have to send and no neighbour has taken yet. It waits unsealed, since a packet starts to expire
 * the moment it is made, and is sealed afresh if nobody takes the packet in time.
 */
import type { PacketId } from '../mesh/packet-id.ts';

interface Slot<Item> {
  item: Item;
  packet: { id: PacketId; expiresAt: number } | 'sealing' | null;
}

export class Outbox<Item> {
  #slots = new Map<Item, Slot<Item>>();
  readonly #byPacket = new Map<PacketId, Slot<Item>>();

  add(item: Item): void {
    this.#slots.set(item, { item, packet: null });
  }

  /** Puts `parts` in the place of an item that has no packet on offer. */
  replace(item: Item, parts: Item[]): void {
    const slots = [...this.#slots.values()].flatMap((slot) =>
      slot.item === item ? parts.map((part) => ({ item: part, packet: null })) : slot,
    );
    this.#slots = new Map(slots.map((slot) => [slot.item, slot]));
  }

  /** Returns the packet that was on offer for it, which should be withdrawn. */
  remove(item: Item): PacketId | undefined {
    const slot = this.#slots.get(item);
    this.#slots.delete(item);
    return slot && this.#unseal(slot);
  }

  /** The oldest message that needs a packet. Answer with `sealed` or `failed`. */
  next(meshTime: number): Item | undefined {
    for (const slot of this.#slots.values()) {
      if (slot.packet === 'sealing' || (slot.packet && meshTime < slot.packet.expiresAt)) continue;
      this.#unseal(slot);
      slot.packet = 'sealing';
      return slot.item;
    }
    return undefined;
  }

  /** False if the message was removed meanwhile, and its packet must not go out. */
  sealed(item: Item, id: PacketId, expiresAt: number): boolean {
    const slot = this.#slots.get(item);
    if (!slot) return false;
    slot.packet = { id, expiresAt };
    this.#byPacket.set(id, slot);
    return true;
  }

  failed(item: Item): void {
    const slot = this.#slots.get(item);
    if (slot) slot.packet = null;
  }

  taken(id: PacketId): { item: Item; expiresAt: number } | undefined {
    const { item, packet } = this.#byPacket.get(id) ?? {};
    if (!item || !packet || packet === 'sealing') return undefined;
    this.remove(item);
    return { item, expiresAt: packet.expiresAt };
  }

  /** For when the last neighbour has left. Returns the packets to withdraw. */
  unsealAll(): PacketId[] {
    return [...this.#byPacket.values()].flatMap((slot) => this.#unseal(slot) ?? []);
  }

  #unseal(slot: Slot<Item>): PacketId | undefined {
    if (!slot.packet || slot.packet === 'sealing') return undefined;
    const { id } = slot.packet;
    this.#byPacket.delete(id);
    slot.packet = null;
    return id;
  }
}
