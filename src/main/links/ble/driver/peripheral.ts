/** The peripheral role, on bleno: advertises the service, and opens a connection for each subscriber. */
import { INBOX_UUID, OUTBOX_UUID, SERVICE_UUID } from '../chunks.ts';
import type { Controller } from '../hci/controller.ts';
import { type Connection, type Connections, peerName } from './connections.ts';
import type { Caller, Libraries } from './libraries.ts';

/** A device that connects and never subscribes would hold one of the controller's few connections. */
const SUBSCRIBE_MS = 15_000;
/** Time for a refusal or a goodbye to leave. The central normally hangs up first. */
const LINGER_MS = 1_000;
const THE_ONLY_CALLER = 'only';
const ATT_SUCCESS = 0;

interface Visit {
  peer: string;
  connection?: Connection;
  eviction?: NodeJS.Timeout;
}

export class Peripheral {
  readonly #libraries: Libraries;
  readonly #connections: Connections;
  readonly #controller: Controller | undefined;
  readonly #visits = new Map<Caller, Visit>();

  constructor(libraries: Libraries, connections: Connections, controller: Controller | undefined) {
    this.#libraries = libraries;
    this.#connections = connections;
    this.#controller = controller;
  }

  async start(): Promise<void> {
    const { bleno } = this.#libraries;
    bleno.on('accept', (address: string, caller: Caller = THE_ONLY_CALLER) => this.#accept(caller, address));
    bleno.on('disconnect', (_address: string, caller: Caller = THE_ONLY_CALLER) => this.#depart(caller));
    const inbox = new bleno.Characteristic({
      uuid: INBOX_UUID,
      properties: ['writeWithoutResponse'],
      onWriteRequest: this.#withCaller(
        (caller, chunk: Buffer, _offset: number, _quiet: boolean, done: (result: number) => void) => {
          this.#visits.get(caller)?.connection?.received(chunk);
          done(ATT_SUCCESS);
        },
      ),
    });
    const outbox = new bleno.Characteristic({
      uuid: OUTBOX_UUID,
      properties: ['notify'],
      onSubscribe: this.#withCaller((caller, chunkBytes: number, notify: (chunk: Buffer) => void) =>
        this.#subscribe(caller, chunkBytes, notify),
      ),
      onUnsubscribe: this.#withCaller((caller) => this.#unsubscribe(caller)),
    });
    const service = new bleno.PrimaryService({ uuid: SERVICE_UUID, characteristics: [inbox, outbox] });
    await new Promise<void>((resolve, reject) =>
      bleno.setServices([service], (error) => (error ? reject(error) : resolve())),
    );
    bleno.startAdvertising('', [SERVICE_UUID]);
  }

  /** A controller stops advertising when it runs out of connections, and does not start again by itself. */
  keepAdvertising(): void {
    const { bleno, servesOne } = this.#libraries;
    if (this.#controller && !(servesOne && this.#visits.size > 0)) bleno.startAdvertising('', [SERVICE_UUID]);
  }

  #withCaller<Rest extends unknown[]>(handle: (caller: Caller, ...rest: Rest) => void): unknown {
    return this.#libraries.servesOne ? (...rest: Rest): void => handle(THE_ONLY_CALLER, ...rest) : handle;
  }

  #accept(caller: Caller, address: string): Visit {
    this.#depart(caller);
    const visit: Visit = { peer: peerName(address) };
    this.#visits.set(caller, visit);
    this.#evictIn(SUBSCRIBE_MS, caller, visit);
    return visit;
  }

  #subscribe(caller: Caller, chunkBytes: number, notify: (chunk: Buffer) => void): void {
    // The native bindings do not announce every central first.
    const visit = this.#visits.get(caller) ?? this.#accept(caller, String(caller));
    clearTimeout(visit.eviction);
    visit.connection?.closed();
    const connection = this.#connections.add(
      { peer: visit.peer, dialled: false, chunkBytes },
      {
        send: notify,
        hangUp: () => this.#evictIn(LINGER_MS, caller, visit),
        measure: () => {
          if (typeof caller === 'number') void this.#controller?.signalOf(caller).then(connection.signal);
        },
      },
    );
    visit.connection = connection;
  }

  #unsubscribe(caller: Caller): void {
    const visit = this.#visits.get(caller);
    visit?.connection?.closed();
    if (visit) this.#evictIn(LINGER_MS, caller, visit);
  }

  #evictIn(ms: number, caller: Caller, visit: Visit): void {
    clearTimeout(visit.eviction);
    visit.eviction = setTimeout(() => {
      // The native bindings cannot hang up on one central, so there it is only forgotten.
      if (!this.#controller) this.#depart(caller);
      // Not through the fork, which takes handle 0 to mean everyone.
      else if (typeof caller === 'number') this.#controller.disconnect(caller);
      else this.#libraries.bleno.disconnect();
    }, ms);
  }

  #depart(caller: Caller): void {
    const visit = this.#visits.get(caller);
    this.#visits.delete(caller);
    clearTimeout(visit?.eviction);
    visit?.connection?.closed();
  }
}
