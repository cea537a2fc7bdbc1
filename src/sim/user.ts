/** A person's messenger. It seals, reseals, opens and erases by the same rules, and code, as the app's. */
import { Outbox } from '../core/chat/outbox.ts';
import { expiryOf, oldestEpochAt, targetEpoch } from '../core/clock/epoch.ts';
import { MAX_OFFSET_MS } from '../core/clock/mesh-clock.ts';
import type { Lifetime } from '../core/limits.ts';
import { idOf, type PacketId } from '../core/mesh/packet-id.ts';
import { type ErasureState, planErasure } from '../core/messenger/erasure.ts';
import type { Device, News } from './device.ts';
import type { Cryptography, Keys } from './keys/keys.ts';

export interface Message {
  number: number;
  from: number;
  to: number;
  writtenAt: number;
}

/** Whoever measures the run. Users learn nothing from it. */
export interface Observer {
  sealed(message: Message, id: PacketId): void;
  /** `opened` is the number of the message inside, if the packet opened. */
  received(device: number, id: PacketId, opened: number | null): void;
}

export class User {
  readonly device: Device;
  readonly #lifetime: Lifetime;
  readonly #cryptography: Cryptography;
  readonly #observer: Observer;
  readonly #keys: Keys;
  readonly #outbox = new Outbox<Message>();
  #erasure: ErasureState;

  constructor(device: Device, lifetime: Lifetime, cryptography: Cryptography, observer: Observer) {
    const { system } = device.now();
    this.device = device;
    this.#lifetime = lifetime;
    this.#cryptography = cryptography;
    this.#observer = observer;
    this.#erasure = { oldest: oldestEpochAt(system - MAX_OFFSET_MS), lastSeen: system };
    this.#keys = cryptography.makeKeys(device.index, this.#erasure.oldest);
    device.onNews = (news) => this.#onNews(news);
  }

  write(message: Message): void {
    this.#outbox.add(message);
    this.#sealOutbox();
  }

  /** Call once a second. */
  tick(): void {
    const { clock } = this.device.node;
    const now = this.device.now();
    const times = { system: now.system, erasure: clock.erasureTime(now) };
    const plan = planErasure(this.#erasure, times, clock.systemClock === 'confirmed');
    if (plan.oldest > this.#erasure.oldest) this.#keys.eraseBefore(plan.oldest);
    this.#erasure = plan;
    this.#sealOutbox();
  }

  #sealOutbox(): void {
    const { node } = this.device;
    const now = this.device.now();
    if (!node.readyToPublish(now)) return;
    const meshTime = node.clock.meshTime(now);
    for (let message = this.#outbox.next(meshTime); message; message = this.#outbox.next(meshTime)) {
      const epoch = targetEpoch(meshTime, this.#lifetime);
      const packet = this.#keys.seal(message.to, epoch, message.number);
      const id = idOf(packet, this.#cryptography.digest);
      this.#outbox.sealed(message, id, expiryOf(epoch));
      this.#observer.sealed(message, id);
      this.device.handle({ type: 'publish', packet });
    }
  }

  #onNews(news: News): void {
    if (news.type === 'packet') {
      this.#observer.received(this.device.index, news.id, this.#keys.open(news.packet));
    } else if (news.type === 'taken') this.#outbox.taken(news.id);
    else if (this.device.node.neighbours.length === 0) {
      for (const id of this.#outbox.unsealAll()) this.device.handle({ type: 'withdraw', id });
    }
  }
}
