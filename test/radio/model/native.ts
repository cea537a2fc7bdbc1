/**
 * The native bindings of Windows and macOS, as their sources read, for the real noble and bleno to stand on.
 * Computers in one `room` all hear each other.
 */
import { EventEmitter } from 'node:events';
import { createRequire } from 'node:module';

const load = createRequire(import.meta.url);
const AIR_MS = 15;
const MTU = 185;
/** What macOS holds of writes without response, and how long each takes to leave. It drops any more. */
const MAC_QUEUE = { writes: 6, eachMs: 4 };

/**
 * `quirks` may have:
 * - `late`: `accept` or `subscribe`, the event that the others overtake
 * - `noPeripheral`; `deaf`; and `refusals`, how often it will not advertise
 */
export class NativeSystem {
  readonly system: 'windows' | 'macos';
  readonly quirks;
  readonly address: string;
  readonly permanentAddress: string;
  dials = 0;
  dropped = 0;
  readonly #world;
  readonly #room: NativeSystem[];
  readonly #central = new EventEmitter();
  readonly #peripheral = new EventEmitter();
  #service;
  #advertising = false;
  #queued = 0;

  constructor(world, room: NativeSystem[], system: 'windows' | 'macos', quirks = {}) {
    this.#world = world;
    this.#room = room;
    this.system = system;
    this.quirks = { refusals: 0, ...quirks };
    const number = String(room.push(this)).padStart(2, '0');
    this.address = `4a:00:00:00:00:${number}`;
    this.permanentAddress = `00:de:ad:00:5e:${number}`;
  }

  /** Puts the libraries where the radio will look for them. */
  install(cache): void {
    const libraries = { noble: this.#noble(), bleno: this.#bleno() };
    for (const [name, bindings] of Object.entries(libraries)) {
      const Library = load(`@stoprocent/${name}/lib/${name}`);
      cache[load.resolve(`@stoprocent/${name}`)] = { loaded: true, exports: new Library(bindings) };
    }
  }

  #idOf(other: NativeSystem): string {
    const digits = other.address.replaceAll(':', '');
    return this.system === 'windows' ? digits : digits.padEnd(32, 'f');
  }

  #callerId(other: NativeSystem): string {
    return this.system === 'windows'
      ? `BluetoothLE#BluetoothLE${this.permanentAddress}-${other.address}`
      : this.#idOf(other);
  }

  #later(work: () => void, ms = AIR_MS): void {
    this.#world.time.after(ms, work);
  }

  /** Windows hands each chunk to a pool of threads. */
  #jitter(): number {
    return this.system === 'windows' ? 2 * this.#world.air.uniform() : 0;
  }

  #noble() {
    const emit = (...event): void => this.#later(() => this.#central.emit(...event));
    const peer = (id: string) => this.#room.find((other) => this.#idOf(other) === id);
    return Object.assign(this.#central, {
      start: () => emit('stateChange', 'poweredOn'),
      startScanning: () => {
        for (const other of this.#room.filter(
          (each) => each !== this && each.#advertising && !this.quirks.deaf,
        ))
          emit('discover', this.#idOf(other), other.address, 'random', true, {}, -60, true);
      },
      stopScanning: () => emit('scanStop'),
      connect: (id) => {
        this.dials++;
        emit('connect', id, null);
        emit('onMtu', id, MTU);
      },
      discoverServices: (id) => emit('servicesDiscover', id, [peer(id).#service.uuid]),
      discoverCharacteristics: (id, service) =>
        emit('characteristicsDiscover', id, service, peer(id).#service.characteristics),
      notify: (id, service, outbox) => {
        const deliver = (bytes): void =>
          this.#later(
            () => this.#central.emit('read', id, service, outbox, bytes, true),
            AIR_MS + peer(id).#jitter(),
          );
        peer(id).#subscribed(this, deliver);
        emit('notify', id, service, outbox, true);
      },
      write: (id, _service, _inbox, bytes) => {
        const waitMs = this.#queue();
        if (waitMs !== null) peer(id).#written(this, bytes, waitMs);
      },
      updateRssi: (id) => emit('rssiUpdate', id, -61),
      disconnect: (id) => {
        peer(id).#left(this);
        emit('disconnect', id);
      },
    });
  }

  /** How long a write waits, or null if it is dropped. */
  #queue(): number | null {
    if (this.system !== 'macos') return 0;
    if (this.#queued >= MAC_QUEUE.writes) {
      this.dropped++;
      return null;
    }
    const waitMs = ++this.#queued * MAC_QUEUE.eachMs;
    this.#later(() => this.#queued--, waitMs);
    return waitMs;
  }

  #bleno() {
    const emit = (...event): void => this.#later(() => this.#peripheral.emit(...event));
    return Object.assign(this.#peripheral, {
      init: () => emit('stateChange', this.quirks.noPeripheral ? 'unsupported' : 'poweredOn'),
      setServices: ([service]) => {
        this.#service = service;
        emit('servicesSet');
      },
      startAdvertising: () => {
        this.#advertising = this.quirks.refusals-- <= 0;
        emit('advertisingStart', this.#advertising ? null : 'Advertising GATT service: ResourceInUse');
      },
    });
  }

  #subscribed(caller: NativeSystem, deliver): void {
    const id = this.#callerId(caller);
    const delay = (event: string): number => (this.quirks.late === event ? 100 : 5);
    this.#later(() => this.#peripheral.emit('accept', id, id), delay('accept'));
    this.#later(
      () => this.#service.characteristics[1].emit('subscribe', id, MTU - 3, deliver),
      delay('subscribe'),
    );
  }

  #written(caller: NativeSystem, bytes: Buffer, waitMs: number): void {
    const write = () =>
      this.#service.characteristics[0].emit(
        'writeRequest',
        this.#callerId(caller),
        bytes,
        0,
        true,
        () => undefined,
      );
    this.#later(write, AIR_MS + waitMs + this.#jitter());
  }

  /** macOS never says that a caller has disconnected. */
  #left(caller: NativeSystem): void {
    const id = this.#callerId(caller);
    this.#later(() => {
      this.#service.characteristics[1].emit('unsubscribe', id);
      if (this.system === 'windows') this.#peripheral.emit('disconnect', id, id);
    });
  }
}
