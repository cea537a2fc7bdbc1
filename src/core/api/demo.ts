/** The demo: a throwaway node among simulated neighbours. */
import { z } from 'zod';
import { clockSamples } from './monitor.ts';

export const DEFAULT_DEMO_NODES = 12;
export const MAX_DEMO_NODES = 200;

/** A fixed wrong time, a new one in every beacon, a clock that stands still, and one too far off to vote. */
export const LIES = ['steady', 'erratic', 'frozen', 'tooFar'] as const;
export type Lie = (typeof LIES)[number];

const member = z.object({
  id: z.number(),
  /** A `talker` has keys and answers messages. */
  role: z.enum(['relay', 'talker', 'liar']),
  /** It is on the other side of the split. */
  cutOff: z.boolean(),
  /** The time that it tells its neighbours, less ours. */
  offsetMs: z.number(),
});
export type Member = z.infer<typeof member>;

const running = z.object({
  running: z.literal(true),
  /** Whether `leaveDemo` has a real node to go back to. */
  canLeave: z.boolean(),
  members: z.array(member),
  /** Between members. We ourselves are linked to each that is not cut off. */
  links: z.array(z.tuple([z.number(), z.number()])),
  /** From the slowest honest clock to the fastest, ours included. */
  spreadMs: z.number(),
});
export type RunningDemo = z.infer<typeof running>;

const demo = z.discriminatedUnion('running', [z.object({ running: z.literal(false) }), running]);
export type Demo = z.infer<typeof demo>;

const nothing = z.object({});
const count = z.int().min(1).max(MAX_DEMO_NODES).default(1);

export const commands = {
  demo: { input: nothing, output: demo },
  /** Before there is an identity: until `leaveDemo`, every command and event is that of a demo node. */
  startDemo: {
    input: z.object({ nodes: z.int().min(0).max(MAX_DEMO_NODES).default(DEFAULT_DEMO_NODES) }),
    output: demo,
  },
  leaveDemo: { input: nothing, output: demo },
  /** The last three minutes of every honest member's clock, by its id. */
  demoClocks: { input: nothing, output: clockSamples },
  addNodes: { input: z.object({ count }), output: demo },
  /** The newest go first, so those that answer messages go last. */
  removeNodes: { input: z.object({ count }), output: demo },
  addLiar: { input: z.object({ lie: z.enum(LIES).default('steady') }), output: demo },
  removeLiars: { input: nothing, output: demo },
  splitMesh: { input: nothing, output: demo },
  rejoinMesh: { input: nothing, output: demo },
  scatterClocks: { input: nothing, output: demo },
};

export const events = {
  /** Once a second while it runs, and on every change. */
  demo: z.object({ demo }),
  /** Another node answers from now on: whatever was known of the last one must be asked again. */
  nodeSwapped: z.object({ simulated: z.boolean() }),
};
