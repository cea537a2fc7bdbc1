/** Resets a controller, finds out what it can do, and switches on as much of that as is of use. */
import type { Abilities, Phy } from '../../../../core/api/radio.ts';
import { Unavailable } from '../messages.ts';
import { type Dialect, extendedDialect, legacyDialect } from './dialects.ts';
import { type Ask, demand, LE_EVENT, OPCODE, STATUS, uint16 } from './packets.ts';
import { allowedPhys } from './phy.ts';

/** Disconnection, hardware error and LE events. */
const EVENT_MASK = [0x10, 0x80, 0, 0, 0, 0, 0, 0x20];
/** Bluetooth 4.1, the first that lets a device be central and peripheral at once. */
const OLDEST_VERSION = 7;
const VERSIONS = ['4.1', '4.2', '5.0', '5.1', '5.2', '5.3', '5.4', '6.0', '6.1'];
/** Bits of the LE features (Vol 6, Part B, 4.6) and of the supported states (Vol 4, Part E, 7.8.27). */
const FEATURE = { dataLength: 5, '2M': 8, coded: 11, extendedAdvertising: 12 };
const STATE = { central: 6, peripheral: 7, advertisingAndScanning: 14, advertisingAndDialling: 32 };
export const DATA_BYTES = { least: 27, most: 251 };
const DATA_MICROSECONDS = { least: 328, most: 17_040 };

export interface Equipment {
  abilities: Abilities;
  maker: number;
  dialect: Dialect;
  buffers: { count: number; bytes: number };
  /** Those that a connection may be put on. */
  phys: Phy[];
  /** The longest packet on the air, in bytes and microseconds, as commands take it. Null before Bluetooth 4.2. */
  longestPacket: number[] | null;
}

export async function setUp(ask: Ask, wantsLongRange: boolean): Promise<Equipment> {
  await demand(ask(OPCODE.reset));
  const version = await demand(ask(OPCODE.readVersion));
  if (version.readUInt8(1) < OLDEST_VERSION) throw new Unavailable('unsupported');
  const has = bitsOf(await ask(OPCODE.readLeFeatures));
  const longRange = wantsLongRange && has(FEATURE.coded) && has(FEATURE.extendedAdvertising);
  const dialect = longRange ? await extendedDialect(ask) : legacyDialect(ask);
  if (!dialect) return setUp(ask, false);

  const present: Phy[] = ['1M', ...(['2M', 'coded'] as const).filter((phy) => has(FEATURE[phy]))];
  const phys = present.filter((phy) => phy !== 'coded' || longRange);
  const longestPacket = has(FEATURE.dataLength) ? await readLongestPacket(ask) : null;
  await demand(ask(OPCODE.setEventMask, EVENT_MASK));
  await demand(
    ask(OPCODE.setLeEventMask, leEventMask(longestPacket !== null, present.length > 1, longRange)),
  );
  // One that has no classic Bluetooth does not know this command.
  await ask(OPCODE.writeLeHostSupport, [1, 0]);
  if (longestPacket) await ask(OPCODE.writeDefaultDataLength, longestPacket);
  if (present.length > 1)
    await ask(OPCODE.setDefaultPhy, [0, allowedPhys(phys, 'near'), allowedPhys(phys, 'near')]);

  const abilities: Abilities = {
    version: VERSIONS[version.readUInt8(1) - OLDEST_VERSION] ?? null,
    ...claimedStates(await ask(OPCODE.readStates)),
    phys: present,
    dataLength: longestPacket?.[0] ?? DATA_BYTES.least,
    longRange,
  };
  return {
    abilities,
    maker: version.readUInt16LE(5),
    dialect,
    buffers: await readBuffers(ask),
    phys,
    longestPacket,
  };
}

function bitsOf(result: Buffer): (bit: number) => boolean {
  return (bit) => result[0] === STATUS.success && ((result.readUInt8(1 + (bit >> 3)) >> (bit & 7)) & 1) === 1;
}

/** The request for new parameters stays masked: the controller then declines it, and the neighbour asks by L2CAP. */
function leEventMask(dataLength: boolean, phys: boolean, extended: boolean): number[] {
  const codes = [
    ...[LE_EVENT.connected, LE_EVENT.advertisement, LE_EVENT.updated, LE_EVENT.keyRequest],
    ...(dataLength ? [LE_EVENT.dataLength] : []),
    ...(phys ? [LE_EVENT.phy] : []),
    ...(extended ? [LE_EVENT.enhancedConnected, LE_EVENT.extendedAdvertisement] : []),
  ];
  return [...uint16(codes.reduce((mask, code) => mask | (1 << (code - 1)), 0)), 0, 0, 0, 0, 0, 0];
}

/** Only for telling the user. One that claims nothing is taken to do everything. */
function claimedStates(result: Buffer): Pick<Abilities, 'roles' | 'takesTurns'> {
  const claims = bitsOf(result);
  const can = Object.values(STATE).some(claims) ? claims : (): boolean => true;
  return {
    roles: (['central', 'peripheral'] as const).filter((role) => can(STATE[role])),
    takesTurns: !can(STATE.advertisingAndScanning) || !can(STATE.advertisingAndDialling),
  };
}

async function readLongestPacket(ask: Ask): Promise<number[] | null> {
  const result = await ask(OPCODE.readMaxDataLength);
  const bytes = Math.min(result.readUInt16LE(1), DATA_BYTES.most);
  const microseconds = Math.min(result.readUInt16LE(3), DATA_MICROSECONDS.most);
  const isUsable =
    result[0] === STATUS.success && bytes >= DATA_BYTES.least && microseconds >= DATA_MICROSECONDS.least;
  return isUsable ? [bytes, microseconds].flatMap(uint16) : null;
}

async function readBuffers(ask: Ask): Promise<Equipment['buffers']> {
  const own = await demand(ask(OPCODE.readLeBufferSize));
  if (own.readUInt16LE(1) > 0 && own.readUInt8(3) > 0)
    return { bytes: own.readUInt16LE(1), count: own.readUInt8(3) };
  // A controller without buffers of its own for LE shares those of classic Bluetooth.
  const shared = await demand(ask(OPCODE.readBufferSize));
  const buffers = { bytes: Math.min(shared.readUInt16LE(1), DATA_BYTES.most), count: shared.readUInt16LE(4) };
  if (buffers.bytes === 0 || buffers.count === 0) throw new Unavailable('unsupported');
  return buffers;
}
