/** Discovery on the local networks. Whenever they change it starts over, under a new name. */
import { networkInterfaces } from 'node:os';
import type { Radio } from '../../../core/api/radio.ts';
import type { Random } from '../../../core/util/random.ts';
import type { TcpLinks } from '../tcp.ts';
import { localNetworks, type Network } from './networks.ts';
import { Peers } from './peers.ts';

const NAME_BYTES = 8;
const RETRY_MS = 10_000;

export interface LanOptions {
  links: TcpLinks;
  random: Random;
  hasLinkWith(host: string): boolean;
}

interface Presence {
  networks: string;
  peers: Peers;
  stops: (() => void)[];
  failedAt?: number;
}

export class Lan {
  readonly #options: LanOptions;
  #enabled = false;
  #presence: Presence | undefined;

  constructor(options: LanOptions) {
    this.#options = options;
  }

  view(): Radio['lan'] {
    const presence = this.#presence;
    if (!presence) return { state: this.#enabled ? 'noNetwork' : 'off', found: 0 };
    return { state: presence.failedAt === undefined ? 'on' : 'failed', found: presence.peers.count };
  }

  /** Called about once a second. */
  follow(enabled: boolean): void {
    const now = performance.now();
    const networks = enabled ? readNetworks() : [];
    const presence = this.#presence;
    this.#enabled = enabled;
    const retry = presence?.peers.count === 0 && now - (presence.failedAt ?? now) > RETRY_MS;
    if (presence?.networks === JSON.stringify(networks) && !retry) {
      presence.peers.tick(now);
      return;
    }
    for (const stop of presence?.stops ?? []) stop();
    this.#presence = networks.length > 0 ? this.#appear(networks) : undefined;
  }

  #appear(networks: Network[]): Presence {
    const { links, random, hasLinkWith } = this.#options;
    const name = Buffer.from(random(NAME_BYTES)).toString('hex');
    const peers = new Peers(name, {
      dial: (address) => links.dial(address, 'lan', () => undefined),
      hasLinkWith,
    });
    const presence: Presence = { networks: JSON.stringify(networks), peers, stops: [() => peers.stop()] };
    const onFailure = (): void => {
      presence.failedAt ??= performance.now();
    };
    const join = async (network: Network): Promise<void> => {
      const { announce } = await import('./mdns.ts');
      const listener = await links.listen({ host: network.address, port: 0 }, 'lan');
      if (this.#presence !== presence) return listener.close();
      presence.stops.push(listener.close);
      presence.stops.push(
        announce({
          network,
          name,
          port: listener.address.port,
          onHeard: (other, address) => peers.hear(other, address, performance.now()),
          onFailure,
        }),
      );
    };
    for (const network of networks) join(network).catch(onFailure);
    return presence;
  }
}

/** Some sandboxes refuse to list the interfaces. */
function readNetworks(): Network[] {
  try {
    return localNetworks(networkInterfaces());
  } catch {
    return [];
  }
}
