/**
 * Nodes on modelled controllers, in one process and on virtual time. Each has the product's whole Bluetooth, with
 * its own copy of the real noble and bleno. Only the socket and the start of the radio's process are replaced.
 */
import crypto from 'node:crypto';
import { EventEmitter } from 'node:events';
import { createRequire, syncBuiltinESMExports } from 'node:module';
import net from 'node:net';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { NodeDriver } from '../../../src/main/node/driver.ts';
import { systemClock } from '../../../src/main/node/system.ts';
import { seededRandom, seededUniform } from '../../support/seeded.ts';
import { Air } from './air.ts';
import { Chip } from './chip.ts';
import { VirtualTime } from './time.ts';

/** Between the node and its radio's process. */
const IPC_MS = 0.5;
const LIBRARY = /@(stoprocent|abandonware)[\\/]/;
const { cache } = createRequire(import.meta.url);

/** The Bluetooth code of this checkout, or of another. */
export async function codeIn(root = join(import.meta.dirname, '../../..')) {
  const files = ['core/api/radio', 'main/links/ble/bluetooth', 'main/links/ble/driver/radio'];
  const modules = [];
  for (const file of files) modules.push(await import(join(root, `src/${file}.ts`)));
  return Object.assign({}, ...modules);
}

const OURS = await codeIn();

export class World {
  readonly time = new VirtualTime();
  readonly air: Air;
  readonly nodes = [];
  readonly random;
  /** What the operating system does to a chunk that has arrived. */
  meddle = (deliver: () => void): void => deliver();
  readonly #restore: () => void;

  constructor(seed: string | number = 1) {
    const random = seededRandom(`radio ${seed}`);
    this.random = random;
    this.air = new Air(this.time, seededUniform(`air ${seed}`));
    const [{ connect }, { randomBytes, randomFillSync }] = [net, crypto];
    const listeners = ['exit', 'SIGINT'].map((name) => [name, process.listeners(name)] as const);
    net.connect = ({ path }) => this.#socketTo(this.air.chips[Number(path)]);
    crypto.randomBytes = (length) => Buffer.from(random(length));
    crypto.randomFillSync = (bytes) => bytes.set(random(bytes.length)) ?? bytes;
    syncBuiltinESMExports();
    process.setMaxListeners(0);
    this.#restore = () => {
      Object.assign(net, { connect });
      Object.assign(crypto, { randomBytes, randomFillSync });
      syncBuiltinESMExports();
      for (const [name, before] of listeners)
        for (const added of process.listeners(name)) if (!before.includes(added)) process.off(name, added);
    };
  }

  /**
   * A node on a controller with these traits, or on a `system` of native.ts. With `mesh` it floods; without, its
   * links are only collected in `pipes`. The other options are the user's choices.
   */
  async add(traits, { code = OURS, mesh = false, relay = false, system = undefined, ...choices } = {}) {
    const chip = system ? undefined : new Chip(this.air, traits);
    const driver = mesh && new NodeDriver(systemClock(), { voteRule: 'median', storeBytes: 2 ** 24 });
    const everyPipe = [];
    const attach = (pipe): void => {
      everyPipe.push(pipe);
      if (driver) driver.attach(pipe);
      else pipe.stream.on('error', () => undefined);
    };
    const options = { ...this.radioOn(chip ?? system, code), attach, isRelay: () => relay };
    const bluetooth = new code.Bluetooth({ ...code.DEFAULT_PREFERENCES, ...choices }, options);
    const node = {
      chip,
      bluetooth,
      mesh: driver,
      everyPipe,
      pipes: () => everyPipe.filter(({ stream }) => !stream.destroyed),
      adapter: () => bluetooth.view().adapters[0],
    };
    this.nodes.push(node);
    await this.started();
    return node;
  }

  /** Time for a radio to load its libraries, which has to happen before the next one does. */
  started(): Promise<unknown> {
    return this.time.pass(150);
  }

  /** What `Bluetooth` and `probe` need, to use this controller or system. */
  radioOn(hardware, code = OURS) {
    const isChip = hardware instanceof Chip;
    const source = isChip
      ? { kind: 'socket', name: String(this.air.chips.indexOf(hardware)) }
      : { kind: 'native', name: 'Bluetooth' };
    const spawn = ({ onReport, onExit }) => {
      for (const file of Object.keys(cache)) if (LIBRARY.test(file)) delete cache[file];
      if (!isChip) hardware.install(cache);
      let [running, obey] = [true, undefined];
      const end = (): void => {
        if (running) this.time.after(IPC_MS, onExit);
        running = false;
        if (isChip) Object.assign(hardware, { socket: null }).reset();
      };
      const report = (what): void => {
        const deliver = () => void this.time.after(IPC_MS, () => onReport(what));
        if (running && what.type === 'received') this.meddle(deliver);
        else if (running) deliver();
      };
      const fail = (problem): void => {
        report({ type: 'problem', problem });
        end();
      };
      const host = { report, fail, beforeExit: () => undefined };
      const take = async (order): Promise<void> => {
        if (order.type === 'stop') end();
        else if (order.type !== 'start') await obey?.(order);
        else
          obey = await (order.config.probe ? code.probeRadio : code.startRadio)(
            { ...order.config, source },
            host,
          );
      };
      setInterval(() => report({ type: 'alive' }), 1000);
      const order = (what) =>
        this.time.after(
          IPC_MS,
          () =>
            running &&
            take(what).catch((error) => (error.problem ? fail(error.problem) : Promise.reject(error))),
        );
      return { pid: () => 1, order, kill: end };
    };
    return { spawn, random: this.random, hciSockets: [tmpdir()] };
  }

  /** Fails unless it comes true in time. Resolves with how long it took. */
  async until(check: () => unknown, limitMs = 60_000): Promise<number> {
    const start = this.time.now;
    while (!check()) {
      if (this.time.now - start >= limitMs)
        throw new Error(`Not within ${limitMs} ms of virtual time: ${check}`);
      await this.time.pass(50);
    }
    return this.time.now - start;
  }

  offences(): string[] {
    return this.air.chips.flatMap(({ offences }) => offences);
  }

  close(): void {
    this.time.close();
    this.#restore();
  }

  #socketTo(chip) {
    const socket = Object.assign(new EventEmitter(), {
      writable: true,
      write: (packet: Buffer) => chip.socket === socket && chip.fromHost(packet),
    });
    return Object.assign(chip, { socket, toHost: (packet) => chip.socket?.emit('data', packet) }).socket;
  }
}
