/** The parts of sharing a controller, each by itself. controllers.test.ts runs them together. */
import fc from 'fast-check';
import { afterEach, beforeEach, expect, test, vi } from 'vitest';
import { Buffers, MAX_QUEUED_PACKETS } from '../../src/main/links/ble/hci/buffers.ts';
import { Controller } from '../../src/main/links/ble/hci/controller.ts';
import { decodeEvent } from '../../src/main/links/ble/hci/events.ts';
import { fragment, MAX_PAYLOAD_BYTES, Reassembler } from '../../src/main/links/ble/hci/l2cap.ts';
import {
  command,
  commandComplete,
  EVENT,
  event,
  H4,
  OPCODE,
  splitPackets,
  uint16,
} from '../../src/main/links/ble/hci/packets.ts';
import { handlingOf } from '../../src/main/links/ble/hci/replies.ts';
import { quick, seededRandom, seededUniform } from '../support/seeded.ts';

beforeEach(() => void vi.useFakeTimers());
afterEach(() => void vi.useRealTimers());

const acl = (handle: number): Buffer => Buffer.from([H4.acl, ...uint16(handle), 5, 0, 1, 0, 4, 0, 0x1e]);
const connected = (handle: number, role: number): Buffer =>
  event(EVENT.le, [1, 0, ...uint16(handle), role, 1, 7, 7, 7, 7, 7, 7, 24, 0, 0, 0, 0x90, 1, 0]);
const bytesUpTo = (maxLength: number) =>
  fc.uint8Array({ maxLength, size: 'max' }).map((bytes) => Buffer.from(bytes));

/** It shares the four buffers of classic Bluetooth. */
async function scripted() {
  const results = {
    [OPCODE.readVersion]: [9, 0, 0, 9, 2, 0, 0, 0],
    [OPCODE.readLeBufferSize]: [0, 0, 0],
    [OPCODE.readBufferSize]: [27, 0, 0, 4, 0, 0, 0],
  };
  const rig = {
    written: [],
    heard: { central: [], peripheral: [] },
    mute: false,
    onFailure: vi.fn(),
    receive: null,
  };
  const wiring = {
    random: seededRandom(1),
    onFailure: rig.onFailure,
    onChange: () => undefined,
    onTrouble: () => undefined,
    read: (receive) => Object.assign(rig, { receive }),
    write: (packet) => {
      const opcode = packet.readUInt16LE(1);
      rig.written.push(packet);
      if (packet[0] === H4.command && !rig.mute)
        queueMicrotask(() => rig.receive(commandComplete(opcode, [0, ...(results[opcode] ?? [])])));
    },
  };
  const controller = await Controller.start(wiring, { boost: true, longRange: false });
  for (const role of ['central', 'peripheral'])
    controller.listen(role, (packet) => rig.heard[role].push(packet));
  rig.written.length = 0;
  return Object.assign(rig, { controller, settle: () => vi.advanceTimersByTimeAsync(1) });
}

test("both roles together never exceed the controller's buffers, and every link gets one", async () => {
  const { controller, written, receive } = await scripted();
  const roles = ['central', 'peripheral', 'central'] as const;
  for (const [handle, role] of roles.entries()) receive(connected(handle, Number(role === 'peripheral')));
  for (const [handle, role] of roles.entries())
    for (let n = 0; n < 10; n++) controller.submit(role, acl(handle));
  expect(written).toEqual([0, 0, 1, 2].map(acl));
  receive(event(EVENT.packetsCompleted, [1, ...uint16(1), ...uint16(1)]));
  expect(written.slice(4)).toEqual([acl(1)]);
});

test('buffers are neither overdrawn nor lost, whatever happens', () => {
  const uniform = seededUniform('buffers');
  const held = [0, 0, 0, 0];
  const buffers = new Buffers(5, (packet) => held[packet[1]]++);
  for (const handle of held.keys()) buffers.open(handle);
  for (let step = 0; step < 20_000; step++) {
    const [handle, roll] = [Math.floor(uniform() * 4), uniform()];
    if (roll < 0.6) buffers.enqueue(handle, acl(handle));
    else {
      // A controller's count is not trusted either.
      held[handle] = 0;
      if (roll < 0.98) buffers.complete(handle, 9);
      else buffers.open(handle);
    }
    if (held.reduce((a, b) => a + b) > 5 || Math.max(...held) > 3)
      expect.unreachable(`step ${step}: ${held}`);
  }
  for (const handle of [1, 2, 3]) buffers.close(handle);
  for (let n = 0; n < 5; n++) buffers.enqueue(0, acl(0));
  expect(held[0]).toBe(5);
});

test('slow neighbours get one buffer each, and half of them together', () => {
  const held = [0, 0, 0, 0];
  const buffers = new Buffers(4, (packet) => held[packet[1]]++);
  for (const handle of held.keys()) buffers.open(handle);
  for (const slow of [0, 1, 2]) buffers.enqueue(slow, acl(slow));
  vi.advanceTimersByTime(1000);
  for (const slow of [0, 1, 2]) buffers.complete(slow, held[slow]--);
  for (const handle of held.keys()) for (let n = 0; n < 9; n++) buffers.enqueue(handle, acl(handle));
  expect(held).toEqual([1, 1, 0, 1]);
});

test('a peer that makes answers pile up is hung up on, once', async () => {
  const { controller, written, receive, settle } = await scripted();
  receive(connected(9, 1));
  for (let n = 0; n < MAX_QUEUED_PACKETS + 9; n++) controller.submit('peripheral', acl(9));
  await settle();
  expect(written.slice(4)).toEqual([command(OPCODE.disconnect, [9, 0, 0x13])]);
});

test("a library cannot reset the controller, read its address, use a command that is not listed, or another's link", async () => {
  const { controller, written, heard, receive, settle } = await scripted();
  receive(connected(1, 1));
  for (const opcode of [OPCODE.reset, OPCODE.readAddress, OPCODE.extendedConnect])
    controller.submit('central', command(opcode));
  controller.submit('central', acl(1));
  controller.submit('central', command(OPCODE.disconnect, [1, 0, 0x13]));
  await settle();
  expect(written).toEqual([]);
  expect(heard.central.map((answer) => answer[6])).toEqual([0, 0, 0x0c]);
  expect(heard.central[1].subarray(7).reverse().toString('hex')).toBe(
    controller.readiness.address.replaceAll(':', ''),
  );
  expect(heard.peripheral).toEqual([connected(1, 1)]);
});

test('commands wait for each other, and a controller that stops answering is given up', async () => {
  const rig = await scripted();
  await vi.advanceTimersByTimeAsync(60_000);
  expect(rig.onFailure).not.toHaveBeenCalled();
  rig.mute = true;
  for (const handle of [1, 2]) rig.receive(connected(handle, 0));
  rig.controller.links.hangUpAll();
  await vi.advanceTimersByTimeAsync(10_000);
  expect(rig.written).toHaveLength(1);
  expect(rig.onFailure).toHaveBeenCalledOnce();
});

test('packets are found however the stream is cut, and noise is an error', () => {
  const [packets, found] = [[acl(1), connected(1, 0), event(EVENT.hardwareError, [])], []];
  const feed = splitPackets((packet) => found.push(packet));
  for (const byte of Buffer.concat(packets)) feed(Buffer.of(byte));
  expect(found).toEqual(packets);
  expect(() => feed(Buffer.from('noise'))).toThrow();
});

test('a frame survives being cut up for any size of buffer', () => {
  const holds = (payload: Buffer, bufferBytes: number): void => {
    const reassembler = new Reassembler();
    const results = fragment(7, { channel: 4, payload }, bufferBytes).map((packet) =>
      reassembler.push(packet),
    );
    expect(results.filter(Boolean)).toEqual([{ channel: 4, payload }]);
  };
  fc.assert(fc.property(bytesUpTo(MAX_PAYLOAD_BYTES), fc.integer({ min: 1, max: 251 }), holds), quick());
});

test('no event throws, and no frame gets a reply longer than the smallest MTU', () => {
  const holds = (code: number, first: number, rest: Buffer, channel: number, role): void => {
    decodeEvent(event(code, [first, ...rest]));
    decodeEvent(event(code, [...rest]));
    const { payload = [] } = handlingOf({ channel, payload: Buffer.of(first, ...rest) }, role, true);
    expect(payload.length).toBeLessThanOrEqual(23);
  };
  const [codes, roles] = [fc.constantFrom(...Object.values(EVENT)), fc.constantFrom('central', 'peripheral')];
  fc.assert(
    fc.property(codes, fc.nat(0x20), bytesUpTo(40), fc.integer({ min: 3, max: 6 }), roles, holds),
    quick(3000),
  );
});

test('several advertisers in one event are told apart, and those that cannot be dialled left out', () => {
  const report = (type: number, id: number): number[] => [type, 1, id, 0, 0, 0, 0, 0, 2, id, id, -60 - id];
  const { heard } = decodeEvent(event(EVENT.le, [2, 3, ...report(0, 1), ...report(3, 2), ...report(4, 3)]));
  expect(heard.map(({ device, data, dBm }) => [device[1], data[0], dBm])).toEqual([
    [1, 1, -61],
    [3, 3, -63],
  ]);
});
