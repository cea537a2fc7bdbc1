/**
 * What becomes of a command from noble or bleno. Each believes that it owns the controller, and each would
 * put the permanent address on the air. A command that is not listed here never reaches the controller.
 */
import { commandComplete, OPCODE, STATUS } from './packets.ts';

/** The controller is set up once, for both. noble would reset it before a dial, ending bleno's links. */
const ALREADY_DONE: readonly number[] = [OPCODE.reset, OPCODE.setEventMask, OPCODE.setLeEventMask];

/** The commands that choose an address to transmit from, and where in the packet they do. */
const OWN_ADDRESS_TYPE_AT: Record<number, number> = {
  [OPCODE.setAdvertisingParameters]: 9,
  [OPCODE.setScanParameters]: 9,
  [OPCODE.connect]: 16,
};
const RANDOM_ADDRESS = 1;

const HARMLESS: readonly number[] = [
  OPCODE.disconnect,
  OPCODE.readLeHostSupport,
  OPCODE.writeLeHostSupport,
  OPCODE.readVersion,
  OPCODE.readBufferSize,
  OPCODE.readRssi,
  OPCODE.readLeBufferSize,
  OPCODE.readLeFeatures,
  OPCODE.setAdvertisingData,
  OPCODE.setScanResponse,
  OPCODE.enableAdvertising,
  OPCODE.enableScanning,
  OPCODE.cancelConnect,
  OPCODE.updateConnection,
  OPCODE.setDataLength,
  OPCODE.readMaxDataLength,
];

/** 30 ms in every 100, in units of 0.625 ms. noble would listen all the time, and starve the links. */
const SCAN_INTERVAL = 160;
const SCAN_WINDOW = 48;

export type Verdict = { forward: Buffer } | { answer: Buffer };

export function vet(packet: Buffer, randomAddress: Uint8Array): Verdict {
  const opcode = packet.readUInt16LE(1);
  if (HARMLESS.includes(opcode)) return { forward: packet };
  if (ALREADY_DONE.includes(opcode)) return { answer: commandComplete(opcode, [STATUS.success]) };
  if (opcode === OPCODE.readAddress)
    return { answer: commandComplete(opcode, [STATUS.success, ...randomAddress]) };

  const at = OWN_ADDRESS_TYPE_AT[opcode];
  if (at === undefined) return { answer: commandComplete(opcode, [STATUS.disallowed]) };
  const forward = Buffer.from(packet);
  forward[at] = RANDOM_ADDRESS;
  if (opcode === OPCODE.setScanParameters) {
    forward.writeUInt16LE(SCAN_INTERVAL, 5);
    forward.writeUInt16LE(SCAN_WINDOW, 7);
  }
  return { forward };
}
