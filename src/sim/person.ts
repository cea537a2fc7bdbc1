/** Someone at a device: the app's own chat, unlocked in the app's own messenger, with nothing on a disk. */
import type { Scenario } from '../core/api/simulator.ts';
import { Chat } from '../core/chat/chat.ts';
import { decodeBody } from '../core/formats/body.ts';
import type { Card } from '../core/formats/card.ts';
import { type Digest, idOf, type PacketId } from '../core/mesh/packet-id.ts';
import { stateOfNewKey } from '../core/messenger/erasure.ts';
import { type Job, type JobResult, performAtOnce } from '../core/messenger/jobs.ts';
import type { Device, Owner } from './device.ts';
import type { Cryptography, Keys } from './keys/keys.ts';
import { bytesFrom, stream } from './prng.ts';

/** Its text is its number. */
export interface Message {
  number: number;
  from: number;
  to: number;
  writtenAt: number;
}

/** Whoever measures the run. People learn nothing from it. */
export interface Observer {
  sealed(message: number, id: PacketId): void;
  /** It is in its recipient's history. */
  delivered(message: number): void;
  /** Its author sees it as delivered. */
  confirmed(message: number): void;
}

export class Person implements Owner {
  readonly device: Device;
  readonly #scenario: Scenario;
  readonly #observer: Observer;
  readonly #digest: Digest;
  readonly #keys: Keys;
  readonly #chat: Chat;

  constructor(device: Device, scenario: Scenario, cryptography: Cryptography, observer: Observer) {
    const { lifetime, untilConfirmed, seed } = scenario;
    const keys = stateOfNewKey(device.now().system);
    this.device = device;
    this.#scenario = scenario;
    this.#observer = observer;
    this.#digest = cryptography.digest;
    this.#keys = cryptography.makeKeys(device.index, keys.oldest);
    this.#chat = new Chat({
      stored: new Map(),
      records: { put: () => undefined, delete: () => undefined },
      random: bytesFrom(stream(seed, `chat/${device.index}`)),
      own: () => this.#keys.card,
      groupKey: () => undefined,
    });
    device.owner = this;
    const settings = { slots: untilConfirmed, lifetime, coverMode: false, coverLifetime: lifetime };
    device.handle({ type: 'unlock', chat: this.#chat, keys, workers: 1, settings });
  }

  write(to: Person, { number }: Message): void {
    const { lifetime, untilConfirmed } = this.#scenario;
    this.#meet(to.#keys.card);
    to.#meet(this.#keys.card);
    const request = {
      to: to.#keys.card.fingerprint,
      text: `${number}`,
      anonymous: false,
      lifetime,
      untilConfirmed,
    };
    const entry = this.#chat.write(request, this.device.meshTime());
    this.#chat.sending.enqueue(entry);
    this.device.handle({ type: 'written' });
  }

  perform(job: Job): JobResult {
    const body = job.kind === 'seal' ? decodeBody(job.argument.body) : null;
    const result = performAtOnce(this.#keys, job);
    if (body?.kind === 'text' && 'value' in result)
      this.#observer.sealed(Number(body.text), idOf(result.value as Uint8Array, this.#digest));
    return result;
  }

  /** Reads what has come, so that it disappears in its time. */
  save(): void {
    for (const event of this.#chat.views.drainEvents()) {
      if (event.event !== 'messageChanged') continue;
      const { state, text, conversation } = event.message;
      if (state === 'delivered') this.#observer.confirmed(Number(text));
      if (state !== 'received') continue;
      this.#observer.delivered(Number(text));
      this.#chat.markRead(conversation, this.device.meshTime());
    }
  }

  /** Those who write to each other are contacts who have done so before, so no packet carries a card. */
  #meet(card: Card): void {
    if (this.#chat.views.contacts.get(card.fingerprint)) return;
    this.#chat.views.contacts.learn(card, 'contact');
    this.#chat.views.history.updateThread(card.fingerprint, { knownSerial: this.#keys.card.serial });
  }
}
