/** All of a node's Bluetooth: a supervised radio for each chosen adapter, and one neighbourhood for them all. */
import type { Radio, RadioChoices } from '../../../core/api/radio.ts';
import type { LocalTime } from '../../../core/clock/epoch.ts';
import { type Random, uniformFrom } from '../../../core/util/random.ts';
import type { Attach } from '../pipe.ts';
import { Neighbourhood } from './neighbourhood.ts';
import { obstacleTo, presentAdapters, radioConfigs } from './sources.ts';
import type { SpawnRadio } from './spawn.ts';
import { Supervisor, TICK_MS } from './supervisor.ts';

/** An address lasts from two thirds of this to all of it, so that its rhythm marks nobody out. */
export const ADDRESS_LIFETIME_MS = 15 * 60_000;

export interface BluetoothOptions {
  attach: Attach;
  spawn: SpawnRadio;
  random: Random;
  hciSockets: readonly string[];
  /** A relay also uses the Coded PHY. */
  isRelay?: () => boolean;
}

export class Bluetooth {
  readonly #options: BluetoothOptions;
  readonly #neighbourhood: Neighbourhood;
  /** By configuration, so that a radio whose configuration changes is replaced. */
  readonly #radios = new Map<string, Supervisor>();
  readonly #stopping = new Set<Promise<void>>();
  readonly #timer: NodeJS.Timeout;
  #choices: RadioChoices;
  #present: string[] = [];
  /** On the monotonic clock, and on the system's, which alone runs while a laptop is carried about asleep. */
  #renewAt: LocalTime;

  constructor(choices: RadioChoices, options: BluetoothOptions) {
    this.#options = options;
    this.#choices = choices;
    this.#neighbourhood = new Neighbourhood({
      attach: options.attach,
      random: options.random,
      now: () => performance.now(),
      slots: () => this.#choices.bleLinks,
    });
    this.#renewAt = this.#nextRenewal();
    this.#timer = setInterval(() => this.#tick(), TICK_MS);
    this.follow(choices);
  }

  view(): Radio['bluetooth'] {
    const adapters = [...this.#radios.values()].map((radio) => radio.view());
    const base = { adapters, present: this.#present, problem: null };
    if (!this.#choices.ble) return { ...base, state: 'off' };
    if (adapters.some(({ state }) => state === 'on')) return { ...base, state: 'on' };
    if (this.#stopping.size > 0 || adapters.some(({ state }) => state === 'starting'))
      return { ...base, state: 'starting' };
    return { ...base, state: 'unavailable', problem: adapters[0]?.problem ?? 'noAdapter' };
  }

  /** Brings the radios into line with the choices, and with the adapters that are plugged in now. */
  follow(choices: RadioChoices): void {
    const { hciSockets, spawn, isRelay } = this.#options;
    this.#choices = choices;
    this.#present = presentAdapters(hciSockets);
    const configs = choices.ble ? radioConfigs(choices, hciSockets, this.#present, isRelay?.()) : [];
    const wanted = new Map(configs.map((config) => [JSON.stringify(config), config]));
    for (const [key, radio] of this.#radios) {
      if (wanted.has(key)) continue;
      this.#radios.delete(key);
      const stopped: Promise<void> = radio.stop().then(() => void this.#stopping.delete(stopped));
      this.#stopping.add(stopped);
    }
    // An adapter has one owner at a time. The next call starts the successor.
    if (this.#stopping.size > 0) return;
    for (const [key, config] of wanted) {
      if (this.#radios.has(key)) continue;
      const obstacle = (): ReturnType<typeof obstacleTo> => obstacleTo(config.source);
      this.#radios.set(key, new Supervisor({ config, spawn, neighbourhood: this.#neighbourhood, obstacle }));
    }
  }

  retryNow(): void {
    for (const radio of this.#radios.values()) radio.retryNow();
  }

  renewAddress(): void {
    this.#renewAt = this.#nextRenewal();
    this.#neighbourhood.renew();
  }

  async stop(): Promise<void> {
    clearInterval(this.#timer);
    this.follow({ ...this.#choices, ble: false });
    await Promise.all(this.#stopping);
  }

  #tick(): void {
    if (performance.now() >= this.#renewAt.monotonic || Date.now() >= this.#renewAt.system)
      this.renewAddress();
    for (const radio of this.#radios.values()) radio.tick();
    this.#neighbourhood.tick();
  }

  #nextRenewal(): LocalTime {
    const lifetime = (ADDRESS_LIFETIME_MS * (2 + uniformFrom(this.#options.random)())) / 3;
    return { monotonic: performance.now() + lifetime, system: Date.now() + lifetime };
  }
}
