/** Transmit power. HCI has no standard command to set it for these advertisements or for a connection. */
import type { Adapter } from '../../../../core/api/radio.ts';
import { OPCODE, STATUS, uint16 } from './packets.ts';

export type Ask = (opcode: number, parameters?: ArrayLike<number>) => Promise<Buffer>;
export type Power = NonNullable<Adapter['power']>;

/** Nordic and Zephyr. To any other maker's controller the same opcode could mean anything. */
const ZEPHYR_MAKERS: readonly number[] = [0x0059, 0x05f1];
/** The most that is allowed for Bluetooth LE everywhere. A controller picks the nearest level that it has. */
const WANTED_DBM = 10;
const TARGET = { advertising: 0, connection: 2 } as const;

export async function setUpPower(ask: Ask, maker: number, boost: boolean): Promise<Power> {
  const level = await ask(OPCODE.readAdvertisingPower);
  const dBm = level[0] === STATUS.success ? level.readInt8(1) : null;
  if (!boost || (dBm !== null && dBm >= WANTED_DBM)) return { dBm, control: 'default' };
  if (!ZEPHYR_MAKERS.includes(maker)) return { dBm, control: 'fixed' };
  const result = await ask(OPCODE.zephyrWritePower, [TARGET.advertising, ...uint16(0), WANTED_DBM]);
  if (result[0] !== STATUS.success) return { dBm, control: 'fixed' };
  const selected = result.readInt8(4);
  return { dBm: selected, control: dBm === null || selected > dBm ? 'raised' : 'fixed' };
}

export function raiseConnectionPower(ask: Ask, handle: number): void {
  void ask(OPCODE.zephyrWritePower, [TARGET.connection, ...uint16(handle), WANTED_DBM]);
}
