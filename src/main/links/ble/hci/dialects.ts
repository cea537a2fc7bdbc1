/**
 * Advertising, scanning and dialling, in HCI's two sets of commands. Only the extended set reaches the Coded
 * PHY, and a controller refuses to mix the two. All that is sent from here names the random address.
 */
import { SERVICE_UUID } from '../chunks.ts';
import type { Device } from './events.ts';
import { type Ask, demand, OPCODE, PHY_BIT, STATUS, statusOf, uint16 } from './packets.ts';
import { type Timing, timingParameters } from './timing.ts';

export const SERVICE_ON_AIR = Buffer.from(SERVICE_UUID, 'hex').reverse();
/** Discoverable and LE only; then the service. */
export const ADVERTISEMENT = Buffer.of(2, 0x01, 0x06, 17, 0x06, ...SERVICE_ON_AIR);

/** The scanner listens for `windowMs` in every `intervalMs`. */
export interface Duty {
  windowMs: number;
  intervalMs: number;
}

export interface Call {
  device: Device;
  timing: Timing;
  coded: boolean;
}

/** What starts something resolves with the controller's status. */
export interface Dialect {
  /** The handles of its advertising sets. */
  sets: readonly number[];
  /** The advertisements' power in dBm, after asking for `wanted` where that is possible. */
  power(wanted?: number): Promise<number | null>;
  setAddress(address: Uint8Array): Promise<void>;
  advertise(): Promise<number>;
  stopAdvertising(): Promise<unknown>;
  scan(duty: Duty): Promise<number>;
  stopScanning(): Promise<unknown>;
  dial(call: Call): Promise<number>;
}

const RANDOM_ADDRESS = 1;
const ANYONE = 0;
const NO_DEVICE = new Array<number>(7).fill(0);
const ALL_CHANNELS = 7;
/** Some systems have room for the service only in a scan response. */
const ACTIVE = 1;
const ONCE_EACH = 1;
const ADVERTISING_MS = 100;
const DIALLING: Duty = { windowMs: 30, intervalMs: 60 };

function slots(ms: number): [number, number] {
  return uint16(Math.round(ms / 0.625));
}

function listening({ windowMs, intervalMs }: Duty): number[] {
  return [...slots(intervalMs), ...slots(windowMs)];
}

/** Stops at the first that fails: to go on would transmit with defaults, which name the permanent address. */
async function inTurn(ask: Ask, ...commands: [opcode: number, parameters: number[]][]): Promise<number> {
  for (const [opcode, parameters] of commands) {
    const status = await statusOf(ask(opcode, parameters));
    if (status !== STATUS.success) return status;
  }
  return STATUS.success;
}

export function legacyDialect(ask: Ask): Dialect {
  const connectable = 0;
  const interval = slots(ADVERTISING_MS);
  return {
    sets: [0],
    async power() {
      const level = await ask(OPCODE.readAdvertisingPower);
      return level[0] === STATUS.success ? level.readInt8(1) : null;
    },
    setAddress: async (address) => void (await demand(ask(OPCODE.setRandomAddress, address))),
    // A controller that lost power in a sleep is back at its defaults, so the parameters are given each time.
    advertise: () =>
      inTurn(
        ask,
        [
          OPCODE.setAdvertisingParameters,
          [...interval, ...interval, connectable, RANDOM_ADDRESS, ...NO_DEVICE, ALL_CHANNELS, ANYONE],
        ],
        [OPCODE.setAdvertisingData, [ADVERTISEMENT.length, ...Buffer.concat([ADVERTISEMENT], 31)]],
        [OPCODE.enableAdvertising, [1]],
      ),
    stopAdvertising: () => ask(OPCODE.enableAdvertising, [0]),
    scan: (duty) =>
      inTurn(
        ask,
        [OPCODE.setScanParameters, [ACTIVE, ...listening(duty), RANDOM_ADDRESS, ANYONE]],
        [OPCODE.enableScanning, [1, ONCE_EACH]],
      ),
    stopScanning: () => ask(OPCODE.enableScanning, [0, 0]),
    dial: ({ device, timing }) =>
      statusOf(
        ask(OPCODE.connect, [
          ...listening(DIALLING),
          ANYONE,
          ...device,
          RANDOM_ADDRESS,
          ...timingParameters(timing),
        ]),
      ),
  };
}

/** The first is a legacy advertisement, which every node hears. The second takes eight times the air. */
const SETS = [
  { handle: 0, properties: 0x13, phy: 1, intervalMs: ADVERTISING_MS },
  { handle: 1, properties: 0x01, phy: 3, intervalMs: 2.5 * ADVERTISING_MS },
] as const;
const NO_PREFERENCE = 0x7f;
const [COMPLETE, UNFRAGMENTED] = [3, 1];

/** Null if the controller will not have both sets. It then has to be reset before it takes a legacy command. */
export async function extendedDialect(ask: Ask): Promise<Dialect | null> {
  async function power(wanted = NO_PREFERENCE): Promise<number | null> {
    let dBm = null;
    for (const { handle, properties, phy, intervalMs } of SETS) {
      const interval = [...slots(intervalMs), 0];
      const result = await ask(OPCODE.setExtendedAdvertisingParameters, [
        ...[
          handle,
          ...uint16(properties),
          ...interval,
          ...interval,
          ALL_CHANNELS,
          RANDOM_ADDRESS,
          ...NO_DEVICE,
        ],
        ...[ANYONE, wanted, phy, 0, phy, handle, 0],
      ]);
      if (result[0] !== STATUS.success) return null;
      dBm = result.readInt8(1);
    }
    return dBm;
  }

  // The data is given anew after each address, which makes the controller draw a new id to send beside it.
  const enable = (handle: number): Promise<number> =>
    inTurn(
      ask,
      [
        OPCODE.setExtendedAdvertisingData,
        [handle, COMPLETE, UNFRAGMENTED, ADVERTISEMENT.length, ...ADVERTISEMENT],
      ],
      [OPCODE.enableExtendedAdvertising, [1, 1, handle, 0, 0, 0]],
    );

  if ((await power()) === null) return null;
  return {
    sets: SETS.map(({ handle }) => handle),
    power,
    async setAddress(address) {
      await demand(ask(OPCODE.setRandomAddress, address));
      for (const { handle } of SETS) await demand(ask(OPCODE.setAddressOfSet, [handle, ...address]));
    },
    async advertise() {
      const status = await enable(SETS[0].handle);
      // A controller with room for only one more connection may refuse the second.
      if (status === STATUS.success) await enable(SETS[1].handle);
      return status;
    },
    stopAdvertising: () => ask(OPCODE.enableExtendedAdvertising, [0, 0]),
    scan({ windowMs, intervalMs }) {
      // The two PHYs take turns, in the time that one would have.
      const each = [ACTIVE, ...listening({ windowMs, intervalMs: 2 * intervalMs })];
      return inTurn(
        ask,
        [
          OPCODE.setExtendedScanParameters,
          [RANDOM_ADDRESS, ANYONE, PHY_BIT['1M'] | PHY_BIT.coded, ...each, ...each],
        ],
        [OPCODE.enableExtendedScanning, [1, ONCE_EACH, 0, 0, 0, 0]],
      );
    },
    stopScanning: () => ask(OPCODE.enableExtendedScanning, [0, 0, 0, 0, 0, 0]),
    dial: ({ device, timing, coded }) =>
      statusOf(
        ask(OPCODE.extendedConnect, [
          ...[ANYONE, RANDOM_ADDRESS, ...device, PHY_BIT[coded ? 'coded' : '1M']],
          ...[...listening(DIALLING), ...timingParameters(timing)],
        ]),
      ),
  };
}
