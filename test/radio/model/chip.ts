/**
 * A modelled controller, as its host sees it over HCI (Bluetooth Core, Vol 4, Part E). It shares no code with
 * the product, and is strict: whatever a host must not do is noted in `offences`.
 */
import { COMMANDS, le16 } from './commands.ts';

/** Each way, as over USB. */
const HOST_MS = 1;

export const BLUETOOTH_5 = {
  version: 11,
  dataLength: 251,
  phys: 7,
  extended: true,
  buffers: 8,
  bufferBytes: 251,
  links: 8,
};
export const BLUETOOTH_4_2 = { ...BLUETOOTH_5, version: 8, phys: 1, extended: false, buffers: 4 };
export const BLUETOOTH_4_1 = { ...BLUETOOTH_4_2, version: 7, dataLength: 27, buffers: 8, bufferBytes: 27 };

export const ONE_STATE = [
  ['advertising', 'scanning'],
  ['advertising', 'dialling'],
  ['scanning', 'dialling'],
];

/**
 * Beside the figures above, `traits` may have:
 * - `clashes`: pairs of `advertising`, `scanning` and `dialling` that it refuses to do at once
 * - `refuses`: by opcode, the status that it always gives, with nothing after it
 * - `lateCompletion`: it frees buffers only at the end of a connection event
 * - `maker`; `states`, what it claims it can do; `sets`, how many advertising sets it has; and `deaf`, so that it never finds anyone to dial
 */
export class Chip {
  readonly air;
  readonly traits;
  readonly permanentAddress: Buffer;
  readonly offences: string[] = [];
  /** Every command, as its opcode and parameters. */
  readonly log: { opcode: number; parameters: Buffer }[] = [];
  readonly ends = new Map();
  toHost = (_packet: Buffer): void => undefined;
  /** It acknowledges nothing, as when its own buffers are full. */
  refusesData = false;
  busyUntil = 0;
  sets = new Map();
  scan = null;
  dial = null;
  randomAddress = null;
  dialect = null;
  scanParameters = null;
  defaultLength = 27;
  defaultPhys = 7;
  leMask = 0x1f;
  dBm = { scanner: 0 };

  constructor(air, traits) {
    this.air = air;
    this.traits = traits;
    this.permanentAddress = Buffer.of(air.chips.push(this), 0x5e, 0, 0xad, 0xde, 0);
  }

  reset(): void {
    for (const end of [...this.ends.values()]) {
      this.ends.delete(end.handle);
      end.connection.close(() => 0x08);
    }
    for (const set of this.sets.values()) set.run = null;
    Object.assign(this, { sets: new Map(), scan: null, dial: null, randomAddress: null, dialect: null });
    Object.assign(this, { scanParameters: null, defaultLength: 27, defaultPhys: 7, leMask: 0x1f });
  }

  fromHost(packet: Buffer): void {
    this.air.time.after(HOST_MS, () => (packet[0] === 1 ? this.#obey(packet) : this.#buffer(packet)));
  }

  get advertising(): boolean {
    return [...this.sets.values()].some(({ run }) => run);
  }

  /** The status with which it refuses to begin this now, or 0. */
  objectionTo(activity: string): number {
    const doing = { advertising: this.advertising, scanning: this.scan, dialling: this.dial };
    const clashes = (pair: string[]): boolean =>
      pair.includes(activity) && doing[pair.find((each) => each !== activity)];
    if (this.traits.clashes?.some(clashes)) return 0x0c;
    // Advertising and dialling each set a connection aside.
    const taken =
      this.ends.size + [...this.sets.values()].filter(({ run }) => run).length + (this.dial ? 1 : 0);
    return activity !== 'scanning' && taken >= this.traits.links ? 0x09 : 0;
  }

  /** The type and the address that it would transmit from. Undefined if it has none of that type. */
  device(type: number, random = this.randomAddress): Buffer | undefined {
    if (type === 1) return random ? Buffer.of(1, ...random) : undefined;
    this.offences.push('the permanent address went on the air');
    return Buffer.of(0, ...this.permanentAddress);
  }

  event(code: number, parameters: number[]): void {
    this.#emit(Buffer.of(4, code, parameters.length, ...parameters));
  }

  leEvent(code: number, parameters: number[]): void {
    if (this.leMask & (1 << (code - 1))) this.event(0x3e, [code, ...parameters]);
  }

  report({ device, data, phy, isLegacy }, dBm: number): void {
    const key = `${device.toString('hex')} ${phy}`;
    if (this.scan.seen?.has(key)) return;
    this.scan.seen?.add(key);
    if (this.dialect !== 'extended') this.leEvent(0x02, [1, 0, ...device, data.length, ...data, dBm]);
    else {
      const phys = [phy, isLegacy ? 0 : phy];
      const unused = new Array(9).fill(0);
      this.leEvent(0x0d, [
        1,
        isLegacy ? 0x13 : 0x01,
        0,
        ...device,
        ...phys,
        0xff,
        0x7f,
        dBm,
        ...unused,
        data.length,
        ...data,
      ]);
    }
  }

  connected(end, device: Buffer): void {
    for (end.handle = 0; this.ends.has(end.handle); ) end.handle++;
    this.ends.set(end.handle, end);
    Object.assign(end, { peer: device, unreported: 0 });
    const { intervalMs, timeoutMs } = end.connection.timing;
    const head = [0, ...le16(end.handle), end.role, ...device];
    const tail = [...le16(intervalMs / 1.25), 0, 0, ...le16(timeoutMs / 10), 0];
    if (this.dialect === 'extended') this.leEvent(0x0a, [...head, ...new Array(12).fill(0), ...tail]);
    else this.leEvent(0x01, [...head, ...tail]);
  }

  disconnected(end, reason: number): void {
    if (this.ends.delete(end.handle)) this.event(0x05, [0, ...le16(end.handle), reason]);
  }

  received({ handle }, bytes: Buffer, continues: boolean): void {
    this.#emit(
      Buffer.of(2, ...le16(handle | (continues ? 0x1000 : 0x2000)), ...le16(bytes.length), ...bytes),
    );
  }

  completed(end): void {
    end.unreported++;
    if (!this.traits.lateCompletion) this.eventEnded(end);
  }

  eventEnded(end): void {
    if (end.unreported > 0) this.event(0x13, [1, ...le16(end.handle), ...le16(end.unreported)]);
    end.unreported = 0;
  }

  #emit(packet: Buffer): void {
    this.air.time.after(HOST_MS, () => this.toHost(packet));
  }

  #buffer(packet: Buffer): void {
    const held = [...this.ends.values()].reduce(
      (sum, { queue, unreported }) => sum + queue.length + unreported,
      0,
    );
    if (held >= this.traits.buffers) this.offences.push('more packets than buffers');
    if (packet.length - 5 > this.traits.bufferBytes) this.offences.push('a packet longer than a buffer');
    const head = packet.readUInt16LE(1);
    this.ends.get(head & 0xfff)?.queue.push({ bytes: packet.subarray(5), continues: head >> 12 === 1 });
  }

  #obey(packet: Buffer): void {
    const [opcode, parameters] = [packet.readUInt16LE(1), packet.subarray(4)];
    this.log.push({ opcode, parameters });
    const known = COMMANDS[opcode];
    const command = known?.needs && !known.needs(this.traits) ? undefined : known;
    const refusal = command
      ? (this.traits.refuses?.[opcode] ?? this.#fault(opcode, command, parameters))
      : 0x01;
    const result = refusal ? [refusal] : [command.run?.(this, parameters) ?? 0].flat();
    if (command?.takesTime) this.event(0x0f, [result[0], 1, ...le16(opcode)]);
    else this.event(0x0e, [1, ...le16(opcode), ...result]);
  }

  #fault(opcode: number, { length, dialect }, parameters: Buffer): number {
    const name = `0x${opcode.toString(16)}`;
    if (parameters.length !== (typeof length === 'function' ? length(parameters) : length)) {
      this.offences.push(`${name} with ${parameters.length} bytes`);
      return 0x12;
    }
    this.dialect ??= dialect;
    if (!dialect || dialect === this.dialect) return 0;
    this.offences.push(`${name} after ${this.dialect} commands`);
    return 0x0c;
  }
}
