/** One controller, shared by noble and bleno. Each hears only its own answers and its own connections. */
import type { Random } from '../../../../core/util/random.ts';
import { SERVICE_UUID } from '../chunks.ts';
import { Unavailable } from '../messages.ts';
import { Buffers } from './buffers.ts';
import { CommandQueue } from './commands.ts';
import {
  command,
  EVENT,
  event,
  H4,
  handleAt,
  LE_EVENT,
  OPCODE,
  resultOf,
  STATUS,
  splitPackets,
  uint16,
} from './packets.ts';
import { type Ask, type Power, raiseConnectionPower, setUpPower } from './power.ts';
import { vet } from './vetting.ts';

export type Role = 'central' | 'peripheral';

/** Disconnection, hardware error and LE events; of those, connection, advertisement and update. */
const EVENT_MASK = [0x10, 0x80, 0, 0, 0, 0, 0, 0x20];
const LE_EVENT_MASK = [0x07, 0, 0, 0, 0, 0, 0, 0];
/** Bluetooth 4.1, the first that lets a device be central and peripheral at once. */
const OLDEST_VERSION = 7;
const USER_HUNG_UP = 0x13;
const SERVICE_ON_AIR = Buffer.from(SERVICE_UUID, 'hex').reverse();

export interface Wiring {
  write(packet: Buffer): void;
  random: Random;
  onFailure(): void;
}

export class Controller {
  readonly receive = splitPackets((packet) => this.#route(packet));
  readonly #wiring: Wiring;
  readonly #commands: CommandQueue;
  readonly #listeners = new Map<Role, (packet: Buffer) => void>();
  readonly #owners = new Map<number, Role>();
  #buffers: Buffers | undefined;
  #address: Uint8Array = new Uint8Array(6);
  #advertisingParameters: Buffer | undefined;
  power: Power = { dBm: null, control: 'default' };

  constructor(wiring: Wiring) {
    this.#wiring = wiring;
    this.#commands = new CommandQueue(wiring.write, wiring.onFailure);
  }

  get address(): string {
    return [...this.#address.toReversed()].map((byte) => byte.toString(16).padStart(2, '0')).join(':');
  }

  async start(boost: boolean): Promise<void> {
    await this.#demand(OPCODE.reset);
    const version = await this.#demand(OPCODE.readVersion);
    if (version.readUInt8(1) < OLDEST_VERSION) throw new Unavailable('unsupported');
    await this.#demand(OPCODE.setEventMask, EVENT_MASK);
    await this.#demand(OPCODE.setLeEventMask, LE_EVENT_MASK);
    // A controller without buffers of its own for LE shares those of classic Bluetooth.
    const count =
      (await this.#demand(OPCODE.readLeBufferSize)).readUInt8(3) ||
      (await this.#demand(OPCODE.readBufferSize)).readUInt16LE(4);
    this.#buffers = new Buffers(count, this.#wiring.write);
    await this.#drawAddress();
    this.power = await setUpPower(this.#ask, version.readUInt16LE(5), boost);
  }

  /** Scanning and advertising are left off; the libraries turn them on again at their next round. */
  async renewAddress(): Promise<void> {
    // Queued together, so that no library can slip in a command that would make the last one fail.
    for (const handle of this.#owners.keys()) this.disconnect(handle);
    void this.#ask(OPCODE.cancelConnect);
    void this.#ask(OPCODE.enableAdvertising, [0]);
    void this.#ask(OPCODE.enableScanning, [0, 0]);
    await this.#drawAddress();
  }

  disconnect(handle: number): void {
    if (this.#owners.has(handle)) void this.#ask(OPCODE.disconnect, [...uint16(handle), USER_HUNG_UP]);
  }

  async signalOf(handle: number): Promise<number | undefined> {
    const result = await this.#ask(OPCODE.readRssi, uint16(handle));
    return result[0] === STATUS.success ? result.readInt8(3) : undefined;
  }

  listen(role: Role, listener: (packet: Buffer) => void): void {
    this.#listeners.set(role, listener);
  }

  /** Takes a packet from a library. */
  submit(role: Role, packet: Buffer): void {
    if (packet[0] === H4.acl) {
      const handle = handleAt(packet, 1);
      if (this.#owners.get(handle) !== role) return;
      if (!this.#buffers?.enqueue(handle, packet)) this.disconnect(handle);
      // The library's own count knows nothing of the other's packets. Told at once, it never holds any back.
      this.#deliverSoon(role, event(EVENT.packetsCompleted, [1, ...uint16(handle), ...uint16(1)]));
      return;
    }
    const verdict = vet(packet, this.#address);
    if ('answer' in verdict) this.#deliverSoon(role, verdict.answer);
    else this.#forward(role, verdict.forward);
  }

  #forward(role: Role, packet: Buffer): void {
    const opcode = packet.readUInt16LE(1);
    if (opcode === OPCODE.setAdvertisingParameters) this.#advertisingParameters = packet;
    // A controller that lost power in a sleep is back at its defaults, which name the permanent address.
    // Told again to use the random one, which it has lost too, it refuses to advertise.
    const advertises = opcode === OPCODE.enableAdvertising && packet[4] === 1;
    if (advertises) {
      if (!this.#advertisingParameters) return;
      this.#commands.submit(this.#advertisingParameters, () => undefined);
    }
    this.#commands.submit(packet, (answer) => {
      if (advertises && resultOf(answer)[0] === STATUS.invalidParameters) this.#wiring.onFailure();
      else this.#deliver(role, excused(packet, answer));
    });
  }

  readonly #ask: Ask = (opcode, parameters) =>
    new Promise((resolve) =>
      this.#commands.submit(command(opcode, parameters), (answer) => resolve(resultOf(answer))),
    );

  async #demand(opcode: number, parameters?: ArrayLike<number>): Promise<Buffer> {
    const result = await this.#ask(opcode, parameters);
    if (result[0] !== STATUS.success) throw new Unavailable('unsupported');
    return result;
  }

  /** It has the form of a phone's resolvable private address, under a key that nobody holds. */
  async #drawAddress(): Promise<void> {
    const address = Buffer.from(this.#wiring.random(6));
    address[5] = (address.readUInt8(5) & 0x3f) | 0x40;
    await this.#demand(OPCODE.setRandomAddress, address);
    this.#address = address;
  }

  #route(packet: Buffer): void {
    if (packet[0] === H4.acl) {
      this.#deliverData(handleAt(packet, 1), packet);
      return;
    }
    const code = packet[1];
    if (code === EVENT.commandComplete || code === EVENT.commandStatus) this.#commands.answer(packet);
    else if (code === EVENT.hardwareError) this.#wiring.onFailure();
    else if (code === EVENT.packetsCompleted) this.#completed(packet);
    else if (code === EVENT.disconnected && packet[3] === STATUS.success) this.#disconnected(packet);
    else if (code === EVENT.le && packet[3] === LE_EVENT.connected) this.#connected(packet);
    // noble remembers every device that it is shown, for ever, and a crowd carries thousands.
    else if (code === EVENT.le && packet[3] === LE_EVENT.advertisement && packet.includes(SERVICE_ON_AIR))
      this.#deliver('central', packet);
  }

  #completed(packet: Buffer): void {
    for (let at = 4; at + 4 <= packet.length; at += 4) {
      this.#buffers?.complete(handleAt(packet, at), packet.readUInt16LE(at + 2));
    }
  }

  #connected(packet: Buffer): void {
    if (packet[4] !== STATUS.success) {
      // The other fields of a failure are undefined. noble takes it for its own dial's only if they are zero.
      this.#deliver('central', Buffer.from(packet).fill(0, 5));
      return;
    }
    const handle = handleAt(packet, 5);
    const role = packet[7] === 0 ? 'central' : 'peripheral';
    this.#owners.set(handle, role);
    this.#buffers?.open(handle);
    if (this.power.control === 'raised') raiseConnectionPower(this.#ask, handle);
    this.#deliver(role, packet);
  }

  #disconnected(packet: Buffer): void {
    const handle = handleAt(packet, 4);
    const role = this.#owners.get(handle);
    this.#owners.delete(handle);
    this.#buffers?.close(handle);
    if (role) this.#deliver(role, packet);
  }

  #deliverData(handle: number, packet: Buffer): void {
    const role = this.#owners.get(handle);
    try {
      if (role) this.#deliver(role, packet);
    } catch {
      // The libraries throw on a truncated request. That should cost its sender a link, not everyone theirs.
      this.disconnect(handle);
    }
  }

  #deliver(role: Role, packet: Buffer): void {
    this.#listeners.get(role)?.(packet);
  }

  /** A library expects no answer before its write has returned. */
  #deliverSoon(role: Role, packet: Buffer): void {
    queueMicrotask(() => this.#deliver(role, packet));
  }
}

/** Some controllers refuse to stop a scan that is not running, and noble would then never scan again. */
function excused(asked: Buffer, answer: Buffer): Buffer {
  const stopsScan = asked.readUInt16LE(1) === OPCODE.enableScanning && asked[4] === 0;
  if (stopsScan) resultOf(answer)[0] = STATUS.success;
  return answer;
}
