/** What a real node says to the demo's commands. `src/main/demo` answers them in its place. */
import type { commands } from '../../../core/api/demo.ts';
import { Refusal } from '../../../core/util/refusal.ts';
import type { CommandGroup, Context } from '../context.ts';

export function demoCommands(_context: Context): CommandGroup<typeof commands> {
  return {
    handlers: {
      demo: () => ({ running: false }),
      startDemo: () => {
        throw new Refusal('demoUnavailable', 'This node cannot start a demo: run "fosam demo".');
      },
      leaveDemo: noDemo,
      demoClocks: noDemo,
      addNodes: noDemo,
      removeNodes: noDemo,
      addLiar: noDemo,
      removeLiars: noDemo,
      splitMesh: noDemo,
      rejoinMesh: noDemo,
      scatterClocks: noDemo,
    },
  };
}

function noDemo(): never {
  throw new Refusal('noDemo', 'No demo is running.');
}
