/**
 * What becomes of a command from noble or bleno. Each believes that it owns the controller, and each would put
 * the permanent address on the air. So none of their commands reaches it: they are answered as by a plain
 * controller that never refuses, and the few that ask for something are passed on as wishes.
 */
import type { Device } from './events.ts';
import { commandComplete, handleAt, OPCODE, STATUS, uint16 } from './packets.ts';

export type Wish =
  | { type: 'advertising' | 'scanning'; on: boolean }
  | { type: 'dial'; device: Device }
  | { type: 'cancelDial' }
  | { type: 'hangUp'; handle: number };

export interface Verdict {
  answer?: Buffer;
  wish?: Wish;
}

const BLUETOOTH_4_1 = 7;
/** Room for any frame, so that the libraries neither cut one up nor hold one back. */
const BUFFERS = [...uint16(1_024), 255];

/** The controller is set up once, for both. noble would reset it before a dial, ending bleno's links. */
const RESULTS: Record<number, readonly number[]> = {
  [OPCODE.reset]: [],
  [OPCODE.setEventMask]: [],
  [OPCODE.setLeEventMask]: [],
  [OPCODE.writeLeHostSupport]: [],
  [OPCODE.readLeHostSupport]: [1, 0],
  [OPCODE.readVersion]: [BLUETOOTH_4_1, 0, 0, BLUETOOTH_4_1, 0xff, 0xff, 0, 0],
  [OPCODE.readLeFeatures]: [0, 0, 0, 0, 0, 0, 0, 0],
  [OPCODE.readLeBufferSize]: BUFFERS,
  [OPCODE.setAdvertisingParameters]: [],
  [OPCODE.setAdvertisingData]: [],
  [OPCODE.setScanResponse]: [],
  [OPCODE.setScanParameters]: [],
};
/** The libraries read the values even of a refusal. */
const NO_VALUES = new Array<number>(64).fill(0);

export function vet(packet: Buffer, randomAddress: Uint8Array): Verdict {
  const opcode = packet.readUInt16LE(1);
  const done = (values: readonly number[] = []): Buffer =>
    commandComplete(opcode, [STATUS.success, ...values]);
  switch (opcode) {
    case OPCODE.enableAdvertising:
      return { answer: done(), wish: { type: 'advertising', on: packet[4] === 1 } };
    case OPCODE.enableScanning:
      return { answer: done(), wish: { type: 'scanning', on: packet[4] === 1 } };
    case OPCODE.connect:
      return { wish: { type: 'dial', device: packet.subarray(9, 16) } };
    case OPCODE.cancelConnect:
      return { answer: done(), wish: { type: 'cancelDial' } };
    case OPCODE.disconnect:
      return { wish: { type: 'hangUp', handle: handleAt(packet, 4) } };
    case OPCODE.readAddress:
      return { answer: done([...randomAddress]) };
    default:
      return {
        answer: RESULTS[opcode]
          ? done(RESULTS[opcode])
          : commandComplete(opcode, [STATUS.disallowed, ...NO_VALUES]),
      };
  }
}
