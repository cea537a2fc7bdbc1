/** The commands of the modelled controller. `run` gives a status, or a status and the return values. */
import { PHY } from './air.ts';

export const le16 = (value: number): number[] => [value & 0xff, (value >> 8) & 0xff];

const [UNKNOWN_CONNECTION, NO_ROOM, ALREADY_CONNECTED, DISALLOWED, INVALID, UNKNOWN_SET] = [
  2, 7, 0x0b, 0x0c, 0x12, 0x42,
];
const MOST_DBM = 8;
const ms = (parameters: Buffer, at: number): number => parameters.readUInt16LE(at) * 0.625;
const physIn = (mask: number): number[] =>
  [PHY['1M'], PHY['2M'], PHY.coded].filter((phy) => mask & (1 << (phy - 1)));

const hasLength = ({ dataLength }): boolean => dataLength > 27;
const hasPhys = ({ phys }): boolean => phys > 1;
const legacy = (length: number, run?) => ({ dialect: 'legacy', length, run });
const extended = (length, run) => ({ dialect: 'extended', needs: (traits) => traits.extended, length, run });
const slowly = (command) => ({ ...command, takesTime: true });

function onConnection(run) {
  return (chip, parameters: Buffer) => {
    const end = chip.ends.get(parameters.readUInt16LE(0));
    return end ? run(end, parameters, end.connection) : UNKNOWN_CONNECTION;
  };
}

/** It takes the longest interval that it is offered. Null if the parameters are invalid. */
function timingAt(parameters: Buffer, at: number) {
  const [least, most, latency, timeout, , longest] = [0, 2, 4, 6, 8, 10].map((offset) =>
    parameters.readUInt16LE(at + offset),
  );
  const timing = { intervalMs: most * 1.25, timeoutMs: timeout * 10, longestEventMs: longest * 0.625 };
  const isValid =
    least >= 6 && least <= most && most <= 3200 && timing.timeoutMs > 2 * (1 + latency) * timing.intervalMs;
  return isValid ? timing : null;
}

function setOf(chip, handle: number) {
  if (!chip.sets.has(handle))
    chip.sets.set(handle, { phy: 1, isLegacy: true, intervalMs: 1280, own: 0, dBm: 0, data: Buffer.of() });
  return chip.sets.get(handle);
}

function configure(chip, handle: number, settings): number {
  if (setOf(chip, handle).run) return DISALLOWED;
  Object.assign(setOf(chip, handle), settings);
  return 0;
}

function advertise(chip, set, address): number {
  if (set.run) return DISALLOWED;
  set.device = chip.device(set.own, address);
  const refusal = set.device ? chip.objectionTo('advertising') : INVALID;
  if (!refusal) chip.air.advertise(chip, set);
  return refusal;
}

function stopAdvertising(chip): void {
  for (const set of chip.sets.values()) set.run = null;
}

function scan(chip, [enable, onceEach]: Buffer): number {
  if (Boolean(chip.scan) === Boolean(enable)) return DISALLOWED;
  const settings = chip.scanParameters ?? { own: 0, intervalMs: 10, windowMs: 10, phys: [1] };
  const refusal = enable ? (chip.device(settings.own) ? chip.objectionTo('scanning') : INVALID) : 0;
  if (!refusal)
    chip.scan = enable ? { ...settings, since: chip.air.time.now, seen: onceEach ? new Set() : null } : null;
  return refusal;
}

function setScan(chip, own: number, parameters: Buffer, at: number, phys: number[]): number {
  if (chip.scan) return DISALLOWED;
  chip.scanParameters = { own, phys, intervalMs: ms(parameters, at), windowMs: ms(parameters, at + 2) };
  return 0;
}

function dial(chip, settings): number {
  const own = chip.device(settings.own);
  if (chip.dial) return DISALLOWED;
  if (!own || !settings.timing) return INVALID;
  if ([...chip.ends.values()].some((end) => end.role === 0 && end.peer.equals(settings.device)))
    return ALREADY_CONNECTED;
  const refusal = chip.objectionTo('dialling');
  if (!refusal) chip.dial = { ...settings, own, since: chip.air.time.now };
  return refusal;
}

export const COMMANDS = {
  // Disconnect
  1030: slowly({
    length: 3,
    run: onConnection((end, parameters, connection) =>
      connection.negotiate(1, () => connection.close((each) => (each === end ? 0x16 : parameters[2]))),
    ),
  }),
  // Set Event Mask, Reset, and Read and Write LE Host Support
  3073: { length: 8 },
  3075: { length: 0, run: (chip) => chip.reset() },
  3180: { length: 0, run: () => [0, 1, 0] },
  3181: { length: 2 },
  // Read Local Version Information
  4097: {
    length: 0,
    run: ({ traits: { version, maker = 2 } }) => [0, version, 0, 0, version, ...le16(maker), 0, 0],
  },
  // Read RSSI
  5125: {
    length: 2,
    run: onConnection((end, _, connection) => {
      const other = connection.other(end);
      return [0, ...le16(end.handle), other.dBm - end.chip.air.pathLoss(other.chip, end.chip)];
    }),
  },
  // LE Set Event Mask, Read Buffer Size, Read Local Supported Features, and Set Random Address
  8193: {
    length: 8,
    run: (chip, parameters) => void Object.assign(chip, { leMask: parameters.readUInt32LE(0) }),
  },
  8194: { length: 0, run: ({ traits }) => [0, ...le16(traits.bufferBytes), traits.buffers] },
  8195: {
    length: 0,
    run: ({ traits }) => {
      const second =
        (traits.phys & 2 ? 0x01 : 0) | (traits.phys & 4 ? 0x08 : 0) | (traits.extended ? 0x10 : 0);
      return [0, hasLength(traits) ? 0x20 : 0, second, 0, 0, 0, 0, 0, 0];
    },
  },
  8197: {
    length: 6,
    run: (chip, randomAddress) => {
      if (chip.scan || chip.dial || (chip.dialect === 'legacy' && chip.advertising)) return DISALLOWED;
      chip.randomAddress = randomAddress;
    },
  },
  // LE Set Advertising Parameters, Read its power, Set its Data and Scan Response, and Enable
  8198: legacy(15, (chip, parameters) =>
    configure(chip, 0, { intervalMs: ms(parameters, 2), own: parameters[5] }),
  ),
  8199: legacy(0, () => [0, 0]),
  8200: legacy(
    32,
    (chip, parameters) =>
      void Object.assign(setOf(chip, 0), { data: parameters.subarray(1, 1 + parameters[0]) }),
  ),
  8201: legacy(32),
  8202: legacy(1, (chip, [enable]) =>
    enable ? advertise(chip, setOf(chip, 0), chip.randomAddress) : stopAdvertising(chip),
  ),
  // LE Set Scan Parameters and Enable, Create Connection and Cancel
  8203: legacy(7, (chip, parameters) => setScan(chip, parameters[5], parameters, 1, [1])),
  8204: legacy(2, scan),
  8205: slowly(
    legacy(25, (chip, parameters) =>
      dial(chip, {
        ...{ intervalMs: ms(parameters, 0), windowMs: ms(parameters, 2), phys: [1] },
        ...{ device: parameters.subarray(5, 12), own: parameters[12], timing: timingAt(parameters, 13) },
      }),
    ),
  ),
  8206: {
    length: 0,
    run: (chip) => {
      if (!chip.dial) return DISALLOWED;
      chip.dial = null;
      const [code, length] = chip.dialect === 'extended' ? [0x0a, 29] : [0x01, 17];
      chip.air.time.after(0.5, () =>
        chip.leEvent(code, [UNKNOWN_CONNECTION, ...new Array(length).fill(0xff)]),
      );
    },
  },
  // LE Connection Update
  8211: slowly({
    length: 14,
    run: onConnection((end, parameters, connection) => {
      const timing = timingAt(parameters, 2);
      if (!timing) return end.chip.offences.push('invalid connection parameters') && INVALID;
      connection.negotiate(6, () => {
        connection.timing = timing;
        for (const { chip, handle } of connection.ends)
          chip.leEvent(0x03, [
            0,
            ...le16(handle),
            ...le16(timing.intervalMs / 1.25),
            0,
            0,
            ...le16(timing.timeoutMs / 10),
          ]);
      });
    }),
  }),
  // LE Long Term Key Request Negative Reply, and Read Supported States, which claims everything
  8219: { length: 2, run: onConnection(({ handle }) => [0, ...le16(handle)]) },
  8220: { length: 0, run: ({ traits }) => [0, ...(traits.states ?? [255, 255, 255, 255, 255, 3, 0, 0])] },
  // LE Set Data Length, Write Suggested Default Data Length, and Read Maximum Data Length
  8226: {
    needs: hasLength,
    length: 6,
    run: onConnection((end, parameters, connection) => {
      end.wantedLength = parameters.readUInt16LE(2);
      connection.negotiate(2, () => {
        for (const each of connection.ends) {
          each.dataLength = Math.min(each.wantedLength, connection.other(each).chip.traits.dataLength);
          each.chip.leEvent(0x07, [each.handle, each.dataLength, 2120, 251, 2120].flatMap(le16));
        }
      });
      return [0, ...le16(end.handle)];
    }),
  },
  8228: {
    needs: hasLength,
    length: 4,
    run: (chip, parameters) => void Object.assign(chip, { defaultLength: parameters.readUInt16LE(0) }),
  },
  8239: {
    needs: hasLength,
    length: 0,
    run: ({ traits: { dataLength, phys } }) => [
      0,
      ...[1, 2].flatMap(() => [dataLength, phys & 4 ? 17_040 : 2120].flatMap(le16)),
    ],
  },
  // LE Read PHY, Set Default PHY, and Set PHY, which takes the fastest that both ends allow
  8240: {
    needs: hasPhys,
    length: 2,
    run: onConnection(({ handle }, _, { phy }) => [0, ...le16(handle), phy, phy]),
  },
  8241: {
    needs: hasPhys,
    length: 3,
    run: (chip, parameters) => void Object.assign(chip, { defaultPhys: parameters[1] }),
  },
  8242: slowly({
    needs: hasPhys,
    length: 7,
    run: onConnection((end, parameters, connection) => {
      end.phys = parameters[3];
      connection.negotiate(6, () => {
        const shared = physIn(
          connection.ends.reduce((mask, { phys, chip }) => mask & phys & chip.traits.phys, 7),
        );
        const phy = shared.includes(PHY['2M']) ? PHY['2M'] : (shared[0] ?? connection.phy);
        connection.phy = phy;
        for (const { chip, handle } of connection.ends) chip.leEvent(0x0c, [0, ...le16(handle), phy, phy]);
      });
    }),
  }),
  // LE Set Advertising Set Random Address, and Extended Advertising Parameters, Data and Enable
  8245: extended(7, (chip, parameters) =>
    chip.sets.has(parameters[0])
      ? configure(chip, parameters[0], { address: parameters.subarray(1) })
      : UNKNOWN_SET,
  ),
  8246: extended(25, (chip, parameters) => {
    if (parameters[0] >= (chip.traits.sets ?? 4)) return NO_ROOM;
    const dBm = parameters[19] === 0x7f ? 0 : Math.min(parameters.readInt8(19), MOST_DBM);
    const isLegacy = Boolean(parameters[1] & 0x10);
    if (isLegacy ? parameters[1] !== 0x13 || parameters[20] !== 1 : parameters[1] !== 0x01) return INVALID;
    return [
      configure(chip, parameters[0], {
        isLegacy,
        dBm,
        intervalMs: ms(parameters, 6),
        own: parameters[10],
        phy: parameters[20],
      }),
      dBm,
    ];
  }),
  8247: extended(
    (parameters) => 4 + parameters[3],
    (chip, parameters) =>
      chip.sets.has(parameters[0])
        ? configure(chip, parameters[0], { data: parameters.subarray(4) })
        : UNKNOWN_SET,
  ),
  8249: extended(
    (parameters) => 2 + 4 * parameters[1],
    (chip, [enable, , handle]) => {
      const set = chip.sets.get(handle);
      return enable ? (set ? advertise(chip, set, set.address ?? null) : UNKNOWN_SET) : stopAdvertising(chip);
    },
  ),
  // LE Set Extended Scan Parameters and Enable, and Extended Create Connection
  8257: extended(
    (parameters) => 3 + 5 * physIn(parameters[2]).length,
    (chip, parameters) => setScan(chip, parameters[0], parameters, 4, physIn(parameters[2])),
  ),
  8258: extended(6, scan),
  8259: slowly(
    extended(
      (parameters) => 10 + 16 * physIn(parameters[9]).length,
      (chip, parameters) =>
        dial(chip, {
          ...{ intervalMs: ms(parameters, 10), windowMs: ms(parameters, 12), phys: physIn(parameters[9]) },
          ...{ device: parameters.subarray(2, 9), own: parameters[1], timing: timingAt(parameters, 14) },
        }),
    ),
  ),
  // Zephyr's Write Tx Power Level, for an advertising set, the scanner or a connection
  64526: {
    needs: ({ maker }) => maker === 0x0059,
    length: 4,
    run: (chip, parameters) => {
      const [target, handle, dBm] = [
        parameters[0],
        parameters.readUInt16LE(1),
        Math.min(parameters.readInt8(3), MOST_DBM),
      ];
      if (target === 1) chip.dBm.scanner = dBm;
      else Object.assign(target === 0 ? setOf(chip, handle) : (chip.ends.get(handle) ?? {}), { dBm });
      return [0, target, ...le16(handle), dBm];
    },
  },
};
