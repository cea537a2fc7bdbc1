/** "Try it without a radio": puts a demo node in the place of the real one, and the real one back. */
import type { Demo } from '../../core/api/demo.ts';
import { Refusal } from '../../core/util/refusal.ts';
import { Mutex } from '../mutex.ts';
import { ask } from '../node/ask.ts';
import type { Handlers } from '../node/context.ts';
import { createEventBus } from '../node/event-bus.ts';
import type { RunningNode } from '../node/node.ts';
import { startDemo } from './demo.ts';
import { overlay } from './overlay.ts';
import type { DemoOptions } from './scratch.ts';

export function withDemo(real: RunningNode, options: DemoOptions): RunningNode {
  const { emit, subscribe } = createEventBus();
  const mutex = new Mutex();
  let current = real;

  async function exclusively(work: () => Promise<void>): Promise<Demo> {
    await mutex.run(work);
    return ask(current, 'demo', {});
  }

  async function enter(nodes: number): Promise<void> {
    if (current !== real) return;
    await requireNoIdentity(real);
    const demo = await startDemo({ nodes, canLeave: true }, options);
    const { theme, language } = await ask(real, 'settings', {});
    await ask(demo, 'configure', { theme, language });
    // The mark of the demo goes up before anything simulated is shown, and comes down after.
    emit({ event: 'demo', demo: await ask(demo, 'demo', {}) });
    current = demo;
    demo.subscribe((event) => current === demo && emit(event));
    emit({ event: 'nodeSwapped', simulated: true });
  }

  async function leave(): Promise<void> {
    const demo = current;
    if (demo === real) return;
    current = real;
    emit({ event: 'profile', profile: await ask(real, 'profile', {}) });
    emit({ event: 'nodeSwapped', simulated: false });
    emit({ event: 'demo', demo: { running: false } });
    await demo.stop();
  }

  real.subscribe((event) => {
    if (current === real || event.event === 'wiped') emit(event);
    // Whoever wipes means everything, and the demo may hold what they typed.
    if (event.event === 'wiped') exclusively(leave).catch(() => undefined);
  });

  const handlers: Partial<Handlers> = {
    startDemo: ({ nodes }) => exclusively(() => enter(nodes)),
    leaveDemo: () => exclusively(leave),
    wipe: (input) => ask(real, 'wipe', input),
  };

  return {
    call: overlay(handlers, (request) => current.call(request)),
    subscribe,
    wake: () => {
      for (const node of new Set([real, current])) node.wake();
    },
    stop: async () => {
      await exclusively(leave).finally(real.stop);
    },
  };
}

/** Behind a demo, a real profile would receive messages that nobody sees, and could not be locked. */
async function requireNoIdentity(real: RunningNode): Promise<void> {
  if ((await ask(real, 'profile', {})).phase === 'new') return;
  throw new Refusal('demoUnavailable', 'This profile is in use: run "fosam demo" beside it.');
}
