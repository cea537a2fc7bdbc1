/** A device on the model that runs neither library. A test says its every frame. */
import { ADVERTISEMENT } from '../../../src/main/links/ble/hci/dialects.ts';
import { BLUETOOTH_5, Chip } from './chip.ts';
import { le16 } from './commands.ts';

export const hex = (text: string): Buffer => Buffer.from(text.replaceAll(' ', ''), 'hex');

export class Phone {
  readonly chip: Chip;
  /** The frames that it has got and not yet taken. Each is short enough for one packet. */
  readonly inbox: { channel: number; payload: Buffer }[] = [];
  readonly #world;

  constructor(world) {
    this.#world = world;
    this.chip = new Chip(world.air, BLUETOOTH_5);
    this.chip.toHost = (packet) => {
      if (packet[0] === 2 && packet[2] >> 4 === 2)
        this.inbox.push({ channel: packet.readUInt16LE(7), payload: packet.subarray(9) });
    };
    this.command(0x2005, [world.air.chips.length, 2, 3, 4, 5, 0xc6]);
  }

  get connection() {
    return this.chip.ends.get(0)?.connection;
  }

  command(opcode: number, parameters: number[]): void {
    this.chip.fromHost(Buffer.of(1, ...le16(opcode), parameters.length, ...parameters));
  }

  /** Advertises the service, until it is dialled. */
  async advertise(): Promise<void> {
    this.command(0x2006, [160, 0, 160, 0, 0, 1, ...new Array(7).fill(0), 7, 0]);
    this.command(0x2008, [ADVERTISEMENT.length, ...Buffer.concat([ADVERTISEMENT], 31)]);
    this.command(0x200a, [1]);
    await this.#world.until(() => this.connection);
  }

  async dial({ chip }, intervalMs = 30, timeoutMs = 4000): Promise<void> {
    const timing = [intervalMs / 1.25, intervalMs / 1.25, 0, timeoutMs / 10, 0, 0].flatMap(le16);
    this.command(0x200d, [96, 0, 96, 0, 0, 1, ...chip.randomAddress, 1, ...timing]);
    await this.#world.until(() => this.connection);
  }

  say(channel: number, payload: Buffer): void {
    this.packet(Buffer.of(...le16(payload.length), ...le16(channel), ...payload));
  }

  packet(bytes: Buffer, continues = false): void {
    this.chip.fromHost(Buffer.of(2, 0, continues ? 0x10 : 0, ...le16(bytes.length), ...bytes));
  }

  /** Says a frame, and gives all that comes back on its channel, in hex. */
  async ask(channel: number, frame: string): Promise<string[]> {
    this.inbox.length = 0;
    this.say(channel, hex(frame));
    await this.#world.time.pass(200);
    return this.inbox
      .filter((each) => each.channel === channel)
      .map(({ payload }) => payload.toString('hex'));
  }
}
