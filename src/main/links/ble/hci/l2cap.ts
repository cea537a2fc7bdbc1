/** L2CAP frames, and the data packets that carry them: Bluetooth Core, Vol 3, Part A, 3.1 and 7.2. */
import { H4, uint16 } from './packets.ts';

export const CHANNEL = { att: 4, signalling: 5, security: 6 } as const;
/** ATT's largest MTU. Nothing longer has any use here. */
export const MAX_PAYLOAD_BYTES = 517;

const HEADER_BYTES = 4;
const ACL_HEADER_BYTES = 5;
/** The boundary flags of a data packet. */
const FLAG = { firstFromHost: 0, continuing: 1, firstToHost: 2 } as const;

export interface L2capFrame {
  channel: number;
  payload: Buffer;
}

/** Puts one connection's frames together again. The libraries would do it without any bound. */
export class Reassembler {
  #held: Buffer | undefined;

  /** Takes an H4 data packet. Null until it completes a frame. */
  push(packet: Buffer): L2capFrame | 'malformed' | null {
    const bytes = packet.subarray(ACL_HEADER_BYTES);
    const continues = (((packet[2] ?? 0) >> 4) & 3) === FLAG.continuing;
    const held = continues ? this.#held && Buffer.concat([this.#held, bytes]) : bytes;
    this.#held = held;
    if (!held || held.length < HEADER_BYTES) return null;
    const [length, payload] = [held.readUInt16LE(0), held.subarray(HEADER_BYTES)];
    if (length <= MAX_PAYLOAD_BYTES && payload.length < length) return null;
    this.#held = undefined;
    return length <= MAX_PAYLOAD_BYTES && payload.length === length
      ? { channel: held.readUInt16LE(2), payload }
      : 'malformed';
  }
}

/** The packets for a controller whose buffers hold this many bytes. */
export function fragment(handle: number, frame: L2capFrame, bufferBytes: number): Buffer[] {
  const bytes = encode(frame);
  return Array.from({ length: Math.ceil(bytes.length / bufferBytes) }, (_, index) =>
    dataPacket(
      handle,
      index === 0 ? FLAG.firstFromHost : FLAG.continuing,
      bytes.subarray(index * bufferBytes, (index + 1) * bufferBytes),
    ),
  );
}

/** The one packet in which a library gets a frame. */
export function wholePacket(handle: number, frame: L2capFrame): Buffer {
  return dataPacket(handle, FLAG.firstToHost, encode(frame));
}

function encode({ channel, payload }: L2capFrame): Buffer {
  return Buffer.concat([Buffer.from([payload.length, channel].flatMap(uint16)), payload]);
}

function dataPacket(handle: number, flag: number, bytes: Buffer): Buffer {
  return Buffer.concat([Buffer.of(H4.acl, ...uint16(handle | (flag << 12)), ...uint16(bytes.length)), bytes]);
}
