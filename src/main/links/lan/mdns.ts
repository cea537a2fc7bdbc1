/** Announces this node on one network by multicast DNS, and listens there for others. */
import type { EventEmitter } from 'node:events';
import { Bonjour, type Browser, Service } from 'bonjour-service';
import type { Address } from '../address.ts';
import { isOn, type Network } from './networks.ts';

const TYPE = 'fosam';
const ASK_MS = 30_000;
const NAME = /^[0-9a-f]{16}$/;
/** By default other machines would remember for eight hours that this one was here. */
const TTL_SECONDS = 120;

type Records = ReturnType<Service['records']>;

/**
 * The layer under the library's `publish`, which would announce this machine's addresses on every other
 * network, and would give up, printing to stdout, as soon as anyone claimed the same name.
 */
interface Responder {
  register(records: Records): void;
  mdns: EventEmitter & { respond(records: Records, done?: () => void): void };
}

export interface Announcement {
  network: Network;
  name: string;
  port: number;
  onHeard(name: string, address: Address): void;
  onFailure(): void;
}

/** Returns the function that stops it. */
export function announce({ network, name, port, onHeard, onFailure }: Announcement): () => void {
  // Naming the interface makes it work with no default route, which is what a network without internet has.
  const socketOptions: object = { interface: network.address, bind: '0.0.0.0' };
  const bonjour = new Bonjour(socketOptions, () => undefined);
  const { server } = bonjour as unknown as { server: Responder };
  server.mdns.on('error', onFailure);

  const records = recordsFor(name, network.address, port);
  server.register(records);
  server.mdns.respond(records);

  // Only the sender itself is dialled, whatever address it gives: nobody can point this node at a third party.
  function hear({ name: other, port: theirs, referer }: Service): void {
    if (!referer || !isOn(network, referer.address) || !NAME.test(other) || theirs === 0) return;
    onHeard(other, { host: referer.address, port: theirs });
  }
  // A browser reports each name once and keeps it for ever, so every round gets a new one.
  let browser: Browser = bonjour.find({ type: TYPE }, hear);
  const timer = setInterval(() => {
    browser.stop();
    browser = bonjour.find({ type: TYPE }, hear);
  }, ASK_MS);

  return () => {
    clearInterval(timer);
    browser.stop();
    server.mdns.respond(
      records.map((record) => ({ ...record, ttl: 0 })),
      () => bonjour.destroy(),
    );
  };
}

function recordsFor(name: string, address: string, port: number): Records {
  const config = { name, host: `${name}.local`, type: TYPE, port, disableIPv6: true };
  const unused = (): void => undefined;
  return new Service(config, unused, unused)
    .records()
    .filter(({ type, data }) => type !== 'A' || data === address)
    .map((record) => ({ ...record, ttl: TTL_SECONDS }));
}
