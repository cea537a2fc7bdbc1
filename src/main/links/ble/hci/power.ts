/** Transmit power. The standard lets a host set it only for extended advertising; one firmware goes further. */
import type { Adapter } from '../../../../core/api/radio.ts';
import type { Dialect } from './dialects.ts';
import { type Ask, OPCODE, STATUS, uint16 } from './packets.ts';

export type Power = NonNullable<Adapter['power']>;

/** Nordic and Zephyr. To any other maker's controller the same opcode could mean anything. */
const ZEPHYR_MAKERS: readonly number[] = [0x0059, 0x05f1];
/** The most that is allowed for Bluetooth LE everywhere. A controller picks the nearest level that it has. */
const WANTED_DBM = 10;
const TARGET = { advertising: 0, scanning: 1, connection: 2 } as const;

export interface Boost {
  power: Power;
  raiseConnection(handle: number): void;
}

export async function setUpPower(ask: Ask, dialect: Dialect, maker: number, boost: boolean): Promise<Boost> {
  const usual = await dialect.power();
  const wanted = boost && (usual === null || usual < WANTED_DBM);
  const isZephyr = wanted && ZEPHYR_MAKERS.includes(maker);
  async function raise(target: number, handle: number): Promise<number | null> {
    const result = isZephyr && (await ask(OPCODE.zephyrWritePower, [target, ...uint16(handle), WANTED_DBM]));
    return result && result[0] === STATUS.success ? result.readInt8(4) : null;
  }

  let dBm = wanted ? await dialect.power(WANTED_DBM) : usual;
  for (const set of dialect.sets) dBm = (await raise(TARGET.advertising, set)) ?? dBm;
  // The scanner also sends the request that makes a connection.
  await raise(TARGET.scanning, 0);
  const rose = dBm !== null && (usual === null || dBm > usual);
  return {
    power: { dBm, control: !wanted ? 'default' : rose ? 'raised' : 'fixed' },
    raiseConnection: (handle) => void raise(TARGET.connection, handle),
  };
}
