/** The app and the simulator drive one messenger, so the same scenario gives the same sends and erasures. */
import { expect, test, vi } from 'vitest';
import { scenario } from '../../src/core/api/simulator.ts';
import { epochAt } from '../../src/core/clock/epoch.ts';
import { encodeBody } from '../../src/core/formats/body.ts';
import { cardFromText, cardToText } from '../../src/core/formats/card-text.ts';
import { epochOf } from '../../src/core/formats/packet.ts';
import { decodeFrame, encodeFrame } from '../../src/core/mesh/frames.ts';
import { Device, ORIGIN } from '../../src/sim/device.ts';
import { EventQueue } from '../../src/sim/event-queue.ts';
import { standIn } from '../../src/sim/keys/stand-in.ts';
import { Person } from '../../src/sim/person.ts';
import { onVirtualTime, passUntil, startLocal } from '../support/local-nodes.ts';
import { person } from '../support/people.ts';
import { seededUniform } from '../support/seeded.ts';

onVirtualTime();

const SECONDS = 350;

function watch(messenger) {
  const seen = { published: [], erased: [], jobs: new Set(), frames: [], chat: null };
  const [handle, handleMesh] = [messenger, messenger.mesh].map((each) => each.handle.bind(each));
  messenger.mesh.handle = (event, now) => {
    if (event.type === 'publish')
      seen.published.push([now.monotonic, event.packet.length, epochOf(event.packet)]);
    return handleMesh(event, now);
  };
  messenger.handle = (input, now) => {
    if (input.type === 'unlock') seen.chat = input.chat;
    if (input.type === 'done') seen.jobs.delete(input.id);
    const outputs = handle(input, now);
    for (const { type, id, job, frame } of outputs) {
      if (type === 'transmit') seen.frames.push(frame);
      if (type === 'job') seen.jobs.add(id);
      if (job?.kind === 'eraseBefore') seen.erased.push([now.monotonic, job.argument]);
    }
    return outputs;
  };
  return seen;
}

/** A neighbour 8 s ahead comes at 20 s, takes whatever is announced, and is away from 150 s to 240 s. */
async function play(seen, { handle, write, packet, afterWriting, passSecond }) {
  const say = (frame) => handle({ type: 'received', link: 1, bytes: encodeFrame(frame) });
  for (let second = 0; second < SECONDS; second++) {
    if (second === 20 || second === 240) {
      handle({ type: 'linkUp', link: 1, window: 4096 });
      say({ type: 'hello', version: 1, nonce: 1 });
    }
    if (second === 150) handle({ type: 'linkDown', link: 1 });
    if ([5, 70, 160].includes(second)) await write(second);
    if (second === 161) await afterWriting?.();
    if (second === 245) say({ type: 'packet', packet: packet(epochAt(ORIGIN + 300_000)) });
    say({ type: 'clock', time: ORIGIN + 1000 * second + 8000 });
    for (const bytes of seen.frames.splice(0)) {
      handle({ type: 'sent', link: 1, bytes: bytes.length });
      const { type, ids } = decodeFrame(bytes);
      if (type === 'announce') say({ type: 'request', settled: ids.length, ids });
    }
    await passSecond();
  }
  return [seen.published, seen.erased];
}

function inSimulator() {
  const queue = new EventQueue();
  const cryptography = standIn();
  const settings = scenario.parse({ untilConfirmed: true, lifetime: 60 });
  const observer = { sealed() {}, delivered() {}, confirmed() {} };
  const options = () => ({ voteRule: 'median', uniform: seededUniform('node'), digest: cryptography.digest });
  const devices = [0, 1].map((index) => new Device(index, 0, queue, options()));
  const seen = watch(devices[0].messenger);
  const [a, b] = devices.map((device) => new Person(device, settings, cryptography, observer));
  const runTo = (time) => {
    queue.runUntil(time);
    // The wheel stops short of its last millisecond, which the app's timers include.
    devices[0].handle({ type: 'tick' });
  };
  return play(seen, {
    handle: (input) => devices[0].handle(input),
    write: (number) => a.write(b, { number }),
    packet: cryptography.makeKeys(2, 0).dummy,
    passSecond: () => runTo(queue.now + 1000),
  });
}

/** Unlike the simulated one, this node is the recipient of the packet that comes, and owes a receipt for it. */
async function inApp(screenLocked) {
  const start = performance.now();
  const clock = () => ({ system: ORIGIN + performance.now() - start, monotonic: performance.now() - start });
  const node = await startLocal({ clock, uniform: seededUniform('node') });
  const { mesh } = node.running;
  const seen = watch(mesh.messenger);
  await node.call('configure', { lifetime: 60 });
  const { card } = await node.call('setName', {
    name: 'A',
    passphrase: screenLocked ? 'correct horse' : undefined,
  });
  const b = await person('B');
  const { fingerprint: to } = await node.call('addContact', { card: cardToText(b.card) });
  seen.chat.views.history.updateThread(to, { knownSerial: 1 });
  // Jobs take no time in the simulator, so the clock stands still for them here.
  const settle = () => passUntil(() => seen.jobs.size === 0, 0);
  const body = encodeBody({
    kind: 'text',
    text: 'hello',
    id: '0'.repeat(16),
    stamp: 1,
    knownSerial: 1,
    acknowledged: [],
  });
  const result = await play(seen, {
    handle: (input) => mesh.handle(input),
    packet: (epoch) => b.engine.seal({ to: cardFromText(card), byline: 'fingerprint', body, epoch }),
    afterWriting: () => screenLocked && node.call('lock', { keepReceiving: true }),
    write: (number) => node.call('send', { to, text: `${number}`, untilConfirmed: true }).then(settle),
    async passSecond() {
      await settle();
      for (const end = clock().monotonic + 1000; clock().monotonic < end; await settle())
        vi.advanceTimersByTime(
          Math.max(Math.ceil(Math.min(mesh.messenger.deadline, end) - clock().monotonic), 1),
        );
    },
  });
  expect(seen.chat.views.history.thread(to).state).toMatchObject({
    received: [{ length: 1 }],
    receiptOwed: false,
  });
  return result;
}

test.each([
  ['open', false],
  ['screen-locked', true],
])(
  'the app, %s, and the simulator publish and erase the same, to the millisecond',
  async (_, screenLocked) => {
    const [published, erased] = await inSimulator();
    expect([published.length > 5, erased.length > 8]).toEqual([true, true]);
    expect(await inApp(screenLocked)).toEqual([published, erased]);
  },
);
