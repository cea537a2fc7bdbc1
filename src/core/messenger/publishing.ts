/** Seals what there is to send and hands it to the mesh: first attempts at once, and all else in slots. */
import type { Settings } from '../api/settings.ts';
import { targetEpoch } from '../clock/epoch.ts';
import type { MeshOptions } from '../mesh/node.ts';
import type { Host } from './host.ts';
import { JOBS_PER_WORKER, seal, type Task } from './jobs.ts';
import { Outbox, type Outgoing } from './outbox.ts';
import { Slots } from './slots.ts';

export type SendingSettings = Pick<Settings, 'slots' | 'lifetime' | 'coverMode' | 'coverLifetime'>;

type Options = Pick<MeshOptions, 'digest' | 'uniform'> & { workers: number };

export class Publisher {
  readonly outbox: Outbox;
  slots: Slots | undefined;
  readonly #host: Host;
  readonly #options: Options;
  #underWay = 0;

  constructor(host: Host, options: Options) {
    this.outbox = new Outbox(host.chat, options.digest);
    this.#host = host;
    this.#options = options;
  }

  configure({ slots, lifetime, coverMode, coverLifetime }: SendingSettings): void {
    const slotLifetime = coverMode ? coverLifetime : lifetime;
    if (this.slots && (this.slots.cover !== coverMode || !(slots || coverMode))) {
      this.slots.stop();
      this.slots = undefined;
    }
    if (this.slots) this.slots.lifetime = slotLifetime;
    else if (slots || coverMode)
      this.slots = new Slots(this.#host, this.outbox, coverMode, slotLifetime, this.#options.uniform);
  }

  /** Seals as much as the workers have room for. In cover mode everything waits for its slot instead. */
  flush(): void {
    if (this.slots?.cover || !this.#host.mesh.readyToPublish(this.#host.now())) return;
    while (this.#underWay < JOBS_PER_WORKER * this.#options.workers) {
      const outgoing = this.outbox.next();
      if (!outgoing) return;
      this.#host.start(this.#send(outgoing));
    }
  }

  *#send(outgoing: Outgoing): Task {
    const { mesh: meshTime } = this.#host.now();
    let offered = false;
    this.#underWay++;
    try {
      const packet = yield* seal(outgoing.plaintext, targetEpoch(meshTime, outgoing.lifetime));
      offered = !this.slots?.cover && this.outbox.offer(outgoing, packet, meshTime);
      if (offered) this.#host.publish(packet);
    } finally {
      this.#underWay--;
      if (!offered) this.outbox.giveBack(outgoing);
    }
    this.flush();
  }
}
