/** The demo: a real node on a throwaway profile, among simulated neighbours that the tester directs. */
import type { RunningDemo } from '../../core/api/demo.ts';
import type { ClockSample } from '../../core/api/monitor.ts';
import { Refusal } from '../../core/util/refusal.ts';
import { ask } from '../node/ask.ts';
import type { Handlers } from '../node/context.ts';
import type { NodeDriver } from '../node/driver.ts';
import { createEventBus } from '../node/event-bus.ts';
import type { RunningNode } from '../node/node.ts';
import { startRelay } from './actor.ts';
import { Crowd } from './crowd.ts';
import { startLiar } from './liar.ts';
import { overlay } from './overlay.ts';
import { type DemoOptions, Scratch } from './scratch.ts';
import { SCRIPTS, startChatter, startTalker } from './talkers.ts';

/** One a second. */
const KEPT_CLOCK_SAMPLES = 180;

export interface DemoSize {
  nodes: number;
  canLeave: boolean;
}

export async function startDemo({ nodes, canLeave }: DemoSize, options: DemoOptions): Promise<RunningNode> {
  const scratch = new Scratch(options);
  try {
    const [{ service: host }, ...talkers] = await Promise.all([
      scratch.startNode('You (demo)', { workers: 1 }),
      ...SCRIPTS.slice(0, nodes).map((script) => startTalker(script, scratch)),
    ]);
    for (const { card } of talkers) await ask(host, 'addContact', { card });
    const stopChatter = await startChatter(talkers);

    // Only now that the keys are made do the clocks meet, so that the tester sees them converge.
    const crowd = new Crowd(host.mesh);
    crowd.add(nodes, (index) => talkers[index] ?? startRelay(host.mesh.node.clock.rule));
    return {
      ...direct(host, crowd, canLeave),
      wake: host.wake,
      stop: async () => {
        stopChatter();
        await crowd.remove(['relay', 'talker', 'liar']);
        await scratch.remove();
      },
    };
  } catch (error) {
    await scratch.remove();
    throw error;
  }
}

/** The host's API, with the demo's commands and events added. */
function direct(
  host: RunningNode & { mesh: NodeDriver },
  crowd: Crowd,
  canLeave: boolean,
): Pick<RunningNode, 'call' | 'subscribe'> {
  const { emit, subscribe } = createEventBus();
  const view = (): RunningDemo => ({ running: true, canLeave, ...crowd.view() });
  let clocks: ClockSample[] = [];

  function tell(): RunningDemo {
    const demo = view();
    emit({ event: 'demo', demo });
    return demo;
  }

  async function change(work: () => void | Promise<void>): Promise<RunningDemo> {
    await work();
    return tell();
  }

  host.subscribe((event) => {
    emit(event);
    if (event.event === 'settings') crowd.setRule(event.settings.voteRule);
    if (event.event === 'status')
      clocks = [...clocks, sampleOf(tell(), host.mesh)].slice(-KEPT_CLOCK_SAMPLES);
  });

  const handlers: Partial<Handlers> = {
    demo: view,
    startDemo: view,
    demoClocks: () => clocks,
    addNodes: ({ count }) => change(() => crowd.add(count, () => startRelay(host.mesh.node.clock.rule))),
    removeNodes: ({ count }) => change(() => crowd.remove(['relay', 'talker'], count)),
    addLiar: ({ lie }) => change(() => crowd.add(1, () => startLiar(lie))),
    removeLiars: () => change(() => crowd.remove(['liar'])),
    splitMesh: () => change(() => crowd.setSplit(true)),
    rejoinMesh: () => change(() => crowd.setSplit(false)),
    scatterClocks: () => change(() => crowd.scatterClocks()),
    leaveDemo: () => {
      throw new Refusal('demoOnly', 'This node was started as a demo.');
    },
    connect: keepApart,
    listen: keepApart,
  };

  return { call: overlay(handlers, host.call), subscribe };
}

/** A link out of the demo would carry its liars' clocks and its chatter into a real mesh. */
function keepApart(): never {
  throw new Refusal('demoIsolated', 'The demo makes no real connections.');
}

function sampleOf({ members }: RunningDemo, host: NodeDriver): ClockSample {
  const ownOffsetMs = host.node.clock.offset;
  const honest = members.filter(({ role }) => role !== 'liar');
  return {
    time: host.now().system,
    afterGap: false,
    ownOffsetMs,
    offsetsMs: Object.fromEntries(honest.map(({ id, offsetMs }) => [id, ownOffsetMs + offsetMs])),
  };
}
