/** The little of HCI that sharing a controller takes: Bluetooth Core, Vol 4, Parts A and E. */
import { Unavailable } from '../messages.ts';

export const H4 = { command: 1, acl: 2, event: 4 } as const;

export const EVENT = {
  disconnected: 0x05,
  commandComplete: 0x0e,
  commandStatus: 0x0f,
  hardwareError: 0x10,
  packetsCompleted: 0x13,
  le: 0x3e,
} as const;

export const LE_EVENT = { connected: 0x01, advertisement: 0x02 } as const;

export const OPCODE = {
  disconnect: 0x0406,
  setEventMask: 0x0c01,
  reset: 0x0c03,
  readLeHostSupport: 0x0c6c,
  writeLeHostSupport: 0x0c6d,
  readVersion: 0x1001,
  readBufferSize: 0x1005,
  readAddress: 0x1009,
  readRssi: 0x1405,
  setLeEventMask: 0x2001,
  readLeBufferSize: 0x2002,
  readLeFeatures: 0x2003,
  setRandomAddress: 0x2005,
  setAdvertisingParameters: 0x2006,
  readAdvertisingPower: 0x2007,
  setAdvertisingData: 0x2008,
  setScanResponse: 0x2009,
  enableAdvertising: 0x200a,
  setScanParameters: 0x200b,
  enableScanning: 0x200c,
  connect: 0x200d,
  cancelConnect: 0x200e,
  updateConnection: 0x2013,
  setDataLength: 0x2022,
  readMaxDataLength: 0x202f,
  zephyrWritePower: 0xfc0e,
} as const;

export const STATUS = { success: 0x00, disallowed: 0x0c, invalidParameters: 0x12 } as const;

export function command(opcode: number, parameters: ArrayLike<number> = []): Buffer {
  return Buffer.from([H4.command, ...uint16(opcode), parameters.length, ...Array.from(parameters)]);
}

export function event(code: number, parameters: readonly number[]): Buffer {
  return Buffer.from([H4.event, code, parameters.length, ...parameters]);
}

export function commandComplete(opcode: number, result: readonly number[]): Buffer {
  return event(EVENT.commandComplete, [1, ...uint16(opcode), ...result]);
}

/** The status and the return values in a Command Complete, or the status in a Command Status. */
export function resultOf(answer: Buffer): Buffer {
  return answer[1] === EVENT.commandComplete ? answer.subarray(6) : answer.subarray(3, 4);
}

export function uint16(value: number): [number, number] {
  return [value & 0xff, value >> 8];
}

export function handleAt(packet: Buffer, offset: number): number {
  return packet.readUInt16LE(offset) & 0x0fff;
}

/** Returns the function to feed a controller's bytes to. */
export function splitPackets(onPacket: (packet: Buffer) => void): (bytes: Buffer) => void {
  let held: Buffer = Buffer.alloc(0);
  return (bytes) => {
    held = Buffer.concat([held, bytes]);
    for (let length = lengthOf(held); length <= held.length; length = lengthOf(held)) {
      const packet = held.subarray(0, length);
      held = held.subarray(length);
      onPacket(packet);
    }
  };
}

function lengthOf(bytes: Buffer): number {
  if (bytes.length < 3) return Number.POSITIVE_INFINITY;
  if (bytes[0] === H4.event) return 3 + bytes.readUInt8(2);
  // H4 has no way to find the start of a packet again.
  if (bytes[0] !== H4.acl) throw new Unavailable('failed');
  return bytes.length < 5 ? Number.POSITIVE_INFINITY : 5 + bytes.readUInt16LE(3);
}
