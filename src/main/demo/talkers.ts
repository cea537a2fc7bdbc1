/** The simulated neighbours that have keys. Each is a whole node, driven through the API as a person would. */
import { EPOCH_MS } from '../../core/clock/epoch.ts';
import { ask } from '../node/ask.ts';
import type { NodeDriver } from '../node/driver.ts';
import type { RunningNode } from '../node/node.ts';
import { type Actor, honestActor, WrongClock } from './actor.ts';
import type { Scratch } from './scratch.ts';

const CHATTER_MS = 1_000;

interface Script {
  name: string;
  answer(text: string, mesh: NodeDriver): string;
}

/** The answers need no translation. */
export const SCRIPTS: readonly Script[] = [
  { name: 'Echo (simulated)', answer: (text) => text },
  {
    name: 'Clock (simulated)',
    answer: (_text, mesh) => `🕒 ${new Date(mesh.now().mesh).toISOString().slice(11, 19)} UTC`,
  },
];

export interface Talker extends Actor {
  card: string;
  service: RunningNode;
}

export async function startTalker({ name, answer }: Script, scratch: Scratch): Promise<Talker> {
  // Never ahead: a clock that leaps forward erases keys for good, and the tester's messages with them.
  const clock = new WrongClock(-EPOCH_MS / 2);
  const { service, card } = await scratch.startNode(name, { clock: clock.read, workers: 1 });

  service.subscribe((event) => {
    if (event.event !== 'message') return;
    void service.call({ command: 'markRead', conversation: event.conversation });
    // Talkers write to each other anonymously, so two of them cannot answer each other for ever.
    if (!event.from) return;
    void service.call({
      command: 'send',
      to: event.from,
      text: answer(event.text, service.mesh),
      lifetime: 600,
    });
  });

  return { ...honestActor('talker', service.mesh, clock, service.stop), card, service };
}

/** Has the talkers write to each other, so that real packets flood the mesh. Returns the function that ends it. */
export async function startChatter(talkers: Talker[]): Promise<() => void> {
  const pairs: { from: Talker; to: string }[] = [];
  for (const from of talkers) {
    for (const { card } of talkers.filter((other) => other !== from)) {
      const { fingerprint } = await ask(from.service, 'addContact', { card });
      await ask(from.service, 'setRetention', { conversation: fingerprint, retention: 300 });
      pairs.push({ from, to: fingerprint });
    }
  }
  const timer = setInterval(() => {
    for (const { from, to } of pairs) {
      if (Math.random() < 0.5 || from.mesh?.sync === 'alone') continue;
      void from.service.call({ command: 'send', to, text: '…', anonymous: true });
    }
  }, CHATTER_MS);
  return () => clearInterval(timer);
}
