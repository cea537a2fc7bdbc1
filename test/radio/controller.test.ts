/** Sharing a controller, against a scripted one that does what the emulator never does. */
import { afterEach, beforeEach, expect, test, vi } from 'vitest';
import { Buffers, MAX_QUEUED_PACKETS } from '../../src/main/links/ble/hci/buffers.ts';
import { Controller } from '../../src/main/links/ble/hci/controller.ts';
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
import { seededRandom, seededUniform } from '../support/seeded.ts';

beforeEach(() => void vi.useFakeTimers());
afterEach(() => void vi.useRealTimers());

const [INTEL, NORDIC] = [0x0002, 0x0059];
const acl = (handle: number): Buffer => Buffer.from([H4.acl, ...uint16(handle), 1, 0, 0]);
const connected = (handle: number, role: number): Buffer =>
  event(EVENT.le, [1, 0, ...uint16(handle), role, ...new Array(14).fill(7)]);

async function scripted({ maker = INTEL, version = 9, boost = true } = {}) {
  const results = {
    [OPCODE.readVersion]: [version, 0, 0, version, ...uint16(maker), 0, 0],
    [OPCODE.readLeBufferSize]: [0, 0, 0],
    [OPCODE.readBufferSize]: [27, 0, 0, 4, 0, 0, 0],
    [OPCODE.readAdvertisingPower]: [0],
    [OPCODE.zephyrWritePower]: [0, 0, 0, 8],
  };
  const rig = {
    written: [],
    heard: { central: [], peripheral: [] },
    statuses: {},
    mute: false,
    onFailure: vi.fn(),
  };
  const controller = new Controller({
    random: seededRandom(1),
    onFailure: rig.onFailure,
    write: (packet) => {
      const opcode = packet.readUInt16LE(1);
      rig.written.push(packet);
      if (packet[0] === H4.command && !rig.mute)
        queueMicrotask(() =>
          controller.receive(
            commandComplete(opcode, [rig.statuses[opcode] ?? 0, ...(results[opcode] ?? [])]),
          ),
        );
    },
  });
  for (const role of ['central', 'peripheral'])
    controller.listen(role, (packet) => rig.heard[role].push(packet));
  await controller.start(boost);
  const setUp = rig.written.splice(0).map((packet) => packet.readUInt16LE(1));
  return Object.assign(rig, { controller, setUp, settle: () => vi.advanceTimersByTimeAsync(1) });
}

test("both roles together never exceed the controller's buffers", async () => {
  const { controller, written } = await scripted();
  const roles = ['central', 'peripheral', 'central'] as const;
  for (const [handle, role] of roles.entries())
    controller.receive(connected(handle, Number(role === 'peripheral')));
  for (const [handle, role] of roles.entries())
    for (let n = 0; n < 10; n++) controller.submit(role, acl(handle));
  expect(written).toEqual([0, 0, 1, 1].map(acl));
  controller.receive(event(EVENT.packetsCompleted, [1, ...uint16(1), ...uint16(1)]));
  expect(written.slice(4)).toEqual([acl(2)]);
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
  for (const handle of held.keys()) for (let n = 0; n < 3; n++) buffers.enqueue(handle, acl(handle));
  expect(held.reduce((a, b) => a + b)).toBe(5);
});

test('a peer that makes answers pile up is hung up on', async () => {
  const { controller, written } = await scripted();
  controller.receive(connected(9, 1));
  for (let n = 0; n < MAX_QUEUED_PACKETS + 3; n++) controller.submit('peripheral', acl(9));
  expect(written.at(-1)).toEqual(command(OPCODE.disconnect, [9, 0, 0x13]));
});

test("a library cannot reset the controller, read its address, use a command that is not listed, or another's link", async () => {
  const { controller, written, heard, settle } = await scripted();
  const extendedConnect = 0x2043;
  controller.receive(connected(1, 1));
  for (const opcode of [OPCODE.reset, OPCODE.readAddress, extendedConnect])
    controller.submit('central', command(opcode));
  controller.submit('central', acl(1));
  await settle();
  expect(written).toEqual([]);
  expect(heard.central.map((answer) => answer[6])).toEqual([0, 0, 0x0c]);
  expect(heard.central[1].subarray(7).reverse().toString('hex')).toBe(controller.address.replaceAll(':', ''));
  expect(heard.peripheral).toEqual([connected(1, 1)]);
});

test('advertising, scanning and dialling all use the random address', async () => {
  const { controller, written, settle } = await scripted();
  const opcodes = [OPCODE.setAdvertisingParameters, OPCODE.setScanParameters, OPCODE.connect];
  for (const opcode of opcodes) controller.submit('central', command(opcode, new Uint8Array(25)));
  await settle();
  expect([written[0][4 + 5], written[1][4 + 5], written[2][4 + 12]]).toEqual([1, 1, 1]);
});

test('advertising never starts on default parameters, even after the controller has lost its memory', async () => {
  const { controller, written, onFailure, settle, ...rig } = await scripted();
  const enable = command(OPCODE.enableAdvertising, [1]);
  controller.submit('peripheral', enable);
  expect(written).toEqual([]);
  controller.submit('peripheral', command(OPCODE.setAdvertisingParameters, new Uint8Array(15)));
  rig.statuses[OPCODE.enableAdvertising] = 0x12;
  controller.submit('peripheral', enable);
  await settle();
  expect(written).toEqual([written[0], written[0], enable]);
  expect(onFailure).toHaveBeenCalledOnce();
});

test('commands wait for each other, and a controller that stops answering is given up', async () => {
  const rig = await scripted();
  await vi.advanceTimersByTimeAsync(60_000);
  expect(rig.onFailure).not.toHaveBeenCalled();
  rig.mute = true;
  for (const role of ['central', 'peripheral']) rig.controller.submit(role, command(OPCODE.readVersion));
  await vi.advanceTimersByTimeAsync(10_000);
  expect(rig.written).toHaveLength(1);
  expect(rig.onFailure).toHaveBeenCalledOnce();
});

test('power is raised where the maker has a command for it, and only there', async () => {
  const [nordic, intel, modest] = [
    await scripted({ maker: NORDIC }),
    await scripted(),
    await scripted({ maker: NORDIC, boost: false }),
  ];
  expect([nordic, intel, modest].map(({ controller }) => controller.power)).toEqual([
    { dBm: 8, control: 'raised' },
    { dBm: 0, control: 'fixed' },
    { dBm: 0, control: 'default' },
  ]);
  expect([...intel.setUp, ...modest.setUp]).not.toContain(OPCODE.zephyrWritePower);
  nordic.controller.receive(connected(5, 0));
  expect(nordic.written).toEqual([command(OPCODE.zephyrWritePower, [2, 5, 0, 10])]);
});

test('a controller from before Bluetooth 4.1 is refused', async () => {
  await expect(scripted({ version: 6 })).rejects.toMatchObject({ problem: 'unsupported' });
});

test('packets are found however the stream is cut, and noise is an error', () => {
  const [packets, found] = [[acl(1), connected(1, 0), event(EVENT.hardwareError, [])], []];
  const feed = splitPackets((packet) => found.push(packet));
  for (const byte of Buffer.concat(packets)) feed(Buffer.of(byte));
  expect(found).toEqual(packets);
  expect(() => feed(Buffer.from('noise'))).toThrow();
});
