/** What a Bluetooth neighbour or an adapter can say, given to the code that acts on it. */
import { Refusal } from '../../src/core/util/refusal.ts';
import { encodeSign, SignReader } from '../../src/main/doctor/link-test/wire.ts';
import { encodeChunk } from '../../src/main/links/ble/chunks.ts';
import { callerName } from '../../src/main/links/ble/driver/connections.ts';
import { Controller } from '../../src/main/links/ble/hci/controller.ts';
import { ADVERTISEMENT } from '../../src/main/links/ble/hci/dialects.ts';
import {
  commandComplete,
  event,
  H4,
  OPCODE,
  splitPackets,
  uint16,
} from '../../src/main/links/ble/hci/packets.ts';
import { Unavailable } from '../../src/main/links/ble/messages.ts';
import { Neighbourhood } from '../../src/main/links/ble/neighbourhood.ts';
import { seededRandom } from '../support/seeded.ts';
import { hex, joined, messagesIn, renewedEvery } from './support.ts';

const token = '0102030405060708';
const data = (sequence) => ({ type: 'data', sequence, bytes: Uint8Array.of(1, 2, 3) });
const TALK = {
  1: [data(0), data(1), { type: 'credit', chunks: 4 }, data(2), { type: 'bye' }],
  2: [data(1), data(0), { type: 'ack', next: 1, held: 6 }, data(3), { type: 'ack', next: 4, held: 0 }],
};
const conversations = [1, 2].flatMap((version) =>
  [
    { type: 'hello', token, insists: true, version },
    { type: 'welcome', token, chunkBytes: 20, version },
    { type: 'refusal', token },
  ].map((greeting) => joined(...[greeting, ...TALK[version]].map(encodeChunk))),
);

/** Each input is the chunks of one connection. It counts as a call of ours unless it begins with a hello. */
function neighbourhood() {
  let [now, link] = [0, 0];
  const hood = new Neighbourhood({
    attach: ({ stream }) =>
      stream
        .on('error', () => undefined)
        .resume()
        .write(new Uint8Array(300)),
    random: seededRandom('neighbourhood'),
    now: () => now,
    slots: () => 3,
  });
  const station = hood.join(() => undefined);
  return async (bytes) => {
    link++;
    hood.handle(station, {
      type: 'opened',
      link,
      peer: `${link % 50}`,
      dialled: bytes[1] !== 1,
      chunkBytes: 40,
    });
    for (const chunk of messagesIn(bytes)) {
      hood.handle(station, { type: 'received', link, chunk });
      now += 250;
      hood.tick();
    }
    // Streams report on the next tick.
    await new Promise((resolve) => process.nextTick(resolve));
    hood.handle(station, { type: 'closed', link });
  };
}

const device = '01 070707070707';
const advertised = `${ADVERTISEMENT.length.toString(16)} ${ADVERTISEMENT.toString('hex')}`;
const connected = (role) => hex(`3e 01 00 0100 ${role} ${device} 1800 0000 9001 00`);
const closed = hex('05 00 0100 13');
/** On connection 1: the first part of a frame, or a later one. */
const [first, more] = ['20', '10'].map((flags) => (digits) => hex(`00 01${flags} ${digits}`));
const sessions = [
  [
    hex(`3e 02 01 00 ${device} ${advertised} c0`),
    hex(`3e 0d 01 0100 ${device} 03 000000 a0 000000000000000000 ${advertised}`),
    hex('3e 01 09 0000'),
  ],
  ...['00', '01'].flatMap((role) => [
    [connected(role), first('0300 0400 02f700'), first('0500 0400 520300'), more('8001'), closed],
    [connected(role), first('0c00 0500 1201 0800 0c00 1800 0000 9001'), first('0200 0600 0b01'), closed],
    [
      connected(role),
      hex('3e 03 00 0100 2800 0000 9001'),
      hex('3e 07 0100 fb00 4808 fb00 4808'),
      hex('3e 0c 00 0100 02 02'),
      hex('3e 05 0100 0000000000000000 0000'),
      hex('13 01 0100 0100'),
      closed,
    ],
  ]),
].map((packets) => joined(...packets));

/** Each message is an event's code and body, or 0 and a data packet's handle and body. Lengths are made right. */
async function controller() {
  const results = {
    [OPCODE.readVersion]: [9, 0, 0, 9, 2, 0, 0, 0],
    [OPCODE.readLeBufferSize]: [27, 0, 4],
  };
  let receive;
  const nothing = () => undefined;
  const wiring = {
    random: seededRandom('controller'),
    onFailure: nothing,
    onChange: nothing,
    onTrouble: nothing,
    read: (receiver) => {
      receive = receiver;
    },
    write: (packet) => {
      const opcode = packet.readUInt16LE(1);
      const answer = commandComplete(opcode, [0, ...(results[opcode] ?? [])]);
      if (packet[0] === H4.command) queueMicrotask(() => receive(answer));
    },
  };
  await Controller.start(wiring, { boost: true, longRange: false });
  return (bytes) => {
    for (const [code = 0, ...body] of messagesIn(bytes)) {
      const [low = 0, high = 0, ...rest] = body;
      receive(code ? event(code, body) : Buffer.of(H4.acl, low, high, ...uint16(rest.length), ...rest));
    }
  };
}

function splitStream(bytes) {
  const feed = splitPackets(() => undefined);
  try {
    for (const part of [bytes.subarray(0, 4), bytes.subarray(4)]) feed(Buffer.from(part));
  } catch (error) {
    throw error instanceof Unavailable ? new Refusal(error.problem, error.message) : error;
  }
}

const signs = [
  { type: 'greeting' },
  { type: 'ping' },
  { type: 'filler', bytes: 9 },
  { type: 'result', bitsPerSecond: 3e5, dBm: -60 },
  { type: 'stop' },
];

export const RADIO = {
  'Bluetooth link': [conversations, renewedEvery(1000, neighbourhood)],
  'HCI events and L2CAP': [sessions, renewedEvery(1000, controller)],
  'HCI stream': [[hex('04 0e 04 01030c00  02 0120 0500 0100 0400 1e  04 10 00')], splitStream],
  "caller's name": [[Buffer.from('aa:bb:cc:dd:ee:ff')], (bytes) => callerName(`${Buffer.from(bytes)}`)],
  'link test': [
    [Buffer.concat(signs.map(encodeSign))],
    (bytes) => {
      const reader = new SignReader();
      for (const part of [bytes.subarray(0, 9), bytes.subarray(9)]) reader.push(part);
    },
  ],
};
