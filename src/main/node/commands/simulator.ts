/** The window's simulation. It runs on another thread, and shares nothing with the live node. */
import type { commands, Simulation } from '../../../core/api/simulator.ts';
import { messageOf } from '../../../core/util/refusal.ts';
import { type Launched, launch } from '../../simulator/launch.ts';
import type { CommandGroup, Context } from '../context.ts';
import { codeOf } from '../dispatch.ts';

/** A simulation must not push the live node into swap. */
const HEAP_MIB = 1536;
const IDLE: Simulation = { state: 'idle', failure: null, seconds: 0, duration: 0, toScale: true, views: [] };

export function simulatorCommands({ emit }: Context): CommandGroup<typeof commands> {
  let simulation = IDLE;
  let running: Launched | undefined;

  function show(next: Simulation): Simulation {
    simulation = next;
    emit({ event: 'simulation', simulation });
    return simulation;
  }

  return {
    handlers: {
      simulation: () => simulation,
      simulate(watch) {
        running?.cancel();
        const launched = launch({ type: 'watch', watch }, HEAP_MIB, (report) => {
          if (report.type === 'picture') show(report.simulation);
        });
        launched.ended.catch((error: unknown) => {
          const failure = { code: codeOf(error), error: messageOf(error) };
          if (running === launched) show({ ...simulation, state: 'failed', failure });
        });
        running = launched;
        return show({ ...IDLE, state: 'running' });
      },
      cancelSimulation() {
        running?.cancel();
        running = undefined;
        return simulation.state === 'running' ? show({ ...simulation, state: 'cancelled' }) : simulation;
      },
    },
    stop: () => running?.cancel(),
  };
}
