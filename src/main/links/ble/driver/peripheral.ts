/**
 * The peripheral role, on bleno: advertises the service, and opens a connection for each subscriber. macOS and
 * Windows report a caller's arrival, its subscription and its writes on separate queues, so in any order.
 */
import { decodeChunk, INBOX_UUID, OUTBOX_UUID, SERVICE_UUID } from '../chunks.ts';
import type { Controller } from '../hci/controller.ts';
import { type Connection, type Connections, callerName } from './connections.ts';
import type { Caller, Libraries } from './libraries.ts';

/** A device that connects and never subscribes would hold one of the controller's few connections. */
const SUBSCRIBE_MS = 15_000;
/** Time for a refusal or a goodbye to leave. The central normally hangs up first. */
const LINGER_MS = 1_000;
const THE_ONLY_CALLER = 'only';
const ATT_SUCCESS = 0;

interface Visit {
  peer: string;
  connection?: Connection | undefined;
  /** One that overtook the subscription. */
  hello?: Uint8Array | undefined;
  eviction?: NodeJS.Timeout;
}

export class Peripheral {
  /** By macOS or Windows. A controller keeps its own account. */
  advertisingRefused = false;
  readonly #libraries: Libraries;
  readonly #connections: Connections;
  readonly #controller: Controller | undefined;
  readonly #onChange: () => void;
  readonly #visits = new Map<Caller, Visit>();
  #service: object | undefined;
  #isServing = false;

  constructor(
    libraries: Libraries,
    connections: Connections,
    controller: Controller | undefined,
    onChange: () => void,
  ) {
    this.#onChange = onChange;
    this.#libraries = libraries;
    this.#connections = connections;
    this.#controller = controller;
  }

  start(): void {
    const { bleno } = this.#libraries;
    bleno.on('accept', (address: string, caller: Caller = THE_ONLY_CALLER) => {
      this.#visit(caller, address);
    });
    bleno.on('advertisingStart', (error: unknown) => this.#noteRefusal(Boolean(error)));
    bleno.on('disconnect', (_address: string, caller: Caller = THE_ONLY_CALLER) => this.#depart(caller));
    const inbox = new bleno.Characteristic({
      uuid: INBOX_UUID,
      properties: ['writeWithoutResponse'],
      onWriteRequest: this.#withCaller(
        (caller, chunk: Buffer, _offset: number, _quiet: boolean, done: (result: number) => void) => {
          this.#receive(caller, chunk);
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
    this.#service = new bleno.PrimaryService({ uuid: SERVICE_UUID, characteristics: [inbox, outbox] });
    this.#advertise();
  }

  /** A system may refuse for a while, and a controller may stop without a word. Neither starts again by itself. */
  keepAdvertising(): void {
    const isTaken = this.#libraries.servesOne && this.#visits.size > 0;
    if (this.#controller ? !isTaken : this.advertisingRefused) this.#advertise();
  }

  #advertise(): void {
    const { bleno } = this.#libraries;
    if (this.#isServing) bleno.startAdvertising('', [SERVICE_UUID]);
    else if (this.#service)
      bleno.setServices([this.#service], (error) => {
        this.#isServing = !error;
        if (error) this.#noteRefusal(true);
        else this.#advertise();
      });
  }

  #noteRefusal(refused: boolean): void {
    if (refused === this.advertisingRefused) return;
    this.advertisingRefused = refused;
    this.#onChange();
  }

  #withCaller<Rest extends unknown[]>(handle: (caller: Caller, ...rest: Rest) => void): unknown {
    return this.#libraries.servesOne ? (...rest: Rest): void => handle(THE_ONLY_CALLER, ...rest) : handle;
  }

  /** The native bindings' name for a caller is also its address. */
  #visit(caller: Caller, address = String(caller)): Visit {
    const known = this.#visits.get(caller);
    if (known) return known;
    const visit: Visit = { peer: callerName(address) };
    this.#visits.set(caller, visit);
    this.#evictIn(SUBSCRIBE_MS, caller, visit);
    return visit;
  }

  #receive(caller: Caller, chunk: Buffer): void {
    const visit = this.#visit(caller);
    if (visit.connection) visit.connection.received(chunk);
    else if (decodeChunk(chunk)?.type === 'hello') visit.hello = Uint8Array.from(chunk);
  }

  #subscribe(caller: Caller, chunkBytes: number, notify: (chunk: Buffer) => void): void {
    const visit = this.#visit(caller);
    clearTimeout(visit.eviction);
    visit.connection?.closed();
    const measure = (): void =>
      void this.#controller?.links
        .measure('peripheral', visit.peer)
        .then((seen) => seen && connection.signal(seen.dBm, seen.terms));
    const connection = this.#connections.add(
      { peer: visit.peer, dialled: false, chunkBytes },
      { send: notify, hangUp: () => this.#unsubscribe(caller), measure },
    );
    visit.connection = connection;
    if (visit.hello) connection.received(visit.hello);
    visit.hello = undefined;
    measure();
  }

  #unsubscribe(caller: Caller): void {
    const visit = this.#visits.get(caller);
    if (!visit) return;
    visit.connection?.closed();
    visit.connection = undefined;
    this.#evictIn(LINGER_MS, caller, visit);
  }

  #evictIn(ms: number, caller: Caller, visit: Visit): void {
    clearTimeout(visit.eviction);
    visit.eviction = setTimeout(() => {
      // The native bindings cannot hang up on one central, so there it is only forgotten.
      if (!this.#controller) this.#depart(caller);
      // Not through the fork, which takes handle 0 to mean everyone.
      else if (typeof caller === 'number') this.#controller.links.hangUp(caller);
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
