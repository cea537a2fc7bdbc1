/**
 * What becomes of a frame from a neighbour. A request that goes unanswered makes a phone give the connection up
 * after 30 s, and the libraries answer only some. So each gets its own half of ATT, and the rest is answered here.
 */
import { CHANNEL, type L2capFrame } from './l2cap.ts';
import { type Role, uint16 } from './packets.ts';
import { encodeTiming, grant, OUR_TIMING, type Timing } from './timing.ts';

export type Handling =
  | { type: 'deliver' }
  | { type: 'ignore' }
  /** With `timing`, the reply has agreed to it. */
  | { type: 'reply'; payload: Buffer; timing?: Timing };

/** Bluetooth Core, Vol 3, Part F, 3.4.8. */
const ATT = {
  error: 0x01,
  mtuRequest: 0x02,
  mtuResponse: 0x03,
  indication: 0x1d,
  confirmation: 0x1e,
  writeCommand: 0x52,
};
const ATT_COMMAND_BIT = 0x40;
/** Find Information, Find By Type Value, Read By Type and Read By Group Type. */
const ATT_SEARCHES: readonly number[] = [0x04, 0x06, 0x08, 0x10];
const ATT_ERROR = { notSupported: 0x06, notFound: 0x0a };
/** What noble offers in its own request. The two must agree. */
const OUR_MTU = 256;

/** Vol 3, Part A, 4. */
const SIGNAL = {
  reject: 0x01,
  timingRequest: 0x12,
  timingResponse: 0x13,
  channelRequest: 0x14,
  channelResponse: 0x15,
};
/** The responses, and the indication of credit. */
const NEEDS_NO_REPLY: readonly number[] = [
  SIGNAL.reject,
  0x07,
  SIGNAL.timingResponse,
  SIGNAL.channelResponse,
  0x16,
  0x18,
  0x1a,
];
const NOT_UNDERSTOOD = 0;
const NO_SUCH_PROTOCOL = 2;

/** Vol 3, Part H, 3.5.5 and 3.6.7. */
const SECURITY = { pairingRequest: 0x01, pairingFailed: 0x05, securityRequest: 0x0b };
const PAIRING_NOT_SUPPORTED = 0x05;

const DELIVER: Handling = { type: 'deliver' };
const IGNORE: Handling = { type: 'ignore' };

/** `role` is ours. A connection that is not `retimable` just now refuses any new timing. */
export function handlingOf({ channel, payload }: L2capFrame, role: Role, retimable: boolean): Handling {
  const [code] = payload;
  if (code === undefined) return IGNORE;
  if (channel === CHANNEL.att) return role === 'central' ? toClient(code, payload) : toServer(code);
  if (channel === CHANNEL.signalling) return signalled(code, payload, role, retimable);
  const wantsToPair = code === SECURITY.pairingRequest || code === SECURITY.securityRequest;
  return channel === CHANNEL.security && wantsToPair
    ? reply(SECURITY.pairingFailed, PAIRING_NOT_SUPPORTED)
    : IGNORE;
}

/** How a peripheral asks for our timing. */
export function timingRequest(): L2capFrame {
  return { channel: CHANNEL.signalling, payload: signal(SIGNAL.timingRequest, 1, encodeTiming(OUR_TIMING)) };
}

/** ATT's opcodes are even on the way to a server. On a connection that we dialled, ours has no attributes. */
function toClient(opcode: number, payload: Buffer): Handling {
  if (opcode % 2 === 1) return DELIVER;
  if (opcode & ATT_COMMAND_BIT || opcode === ATT.confirmation) return IGNORE;
  if (opcode === ATT.mtuRequest) return reply(ATT.mtuResponse, ...uint16(OUR_MTU));
  if (!ATT_SEARCHES.includes(opcode)) return reply(ATT.error, opcode, 0, 0, ATT_ERROR.notSupported);
  return reply(ATT.error, opcode, payload[1] ?? 0, payload[2] ?? 0, ATT_ERROR.notFound);
}

/** bleno would answer a notification or an unknown command with an error, which nobody has asked for. */
function toServer(opcode: number): Handling {
  if (opcode === ATT.indication) return reply(ATT.confirmation);
  const isRequest = opcode % 2 === 0 && !(opcode & ATT_COMMAND_BIT);
  return isRequest || opcode === ATT.writeCommand ? DELIVER : IGNORE;
}

function signalled(code: number, payload: Buffer, role: Role, retimable: boolean): Handling {
  const id = payload[1];
  if (!id || NEEDS_NO_REPLY.includes(code)) return IGNORE;
  if (code === SIGNAL.channelRequest)
    return reply(...signal(SIGNAL.channelResponse, id, [0, 0, 0, 0, NO_SUCH_PROTOCOL].flatMap(uint16)));
  if (code !== SIGNAL.timingRequest || role !== 'central')
    return reply(...signal(SIGNAL.reject, id, uint16(NOT_UNDERSTOOD)));
  const timing = retimable ? grant(payload.subarray(4)) : null;
  return {
    type: 'reply',
    payload: signal(SIGNAL.timingResponse, id, uint16(timing ? 0 : 1)),
    ...(timing && { timing }),
  };
}

function signal(code: number, id: number, data: readonly number[]): Buffer {
  return Buffer.of(code, id, ...uint16(data.length), ...data);
}

function reply(...bytes: number[]): Handling {
  return { type: 'reply', payload: Buffer.from(bytes) };
}
