import { scenario } from '../../src/core/api/simulator.ts';
import { traceInMemory } from '../../src/main/simulator/trace-file.ts';
import { Run } from '../../src/sim/run.ts';

export const fileOf = (content, options?) => traceInMemory('test.txt', Buffer.from(content), options);

export const start = (settings, trace?) =>
  Run.of(scenario.parse({ ...(trace && { model: 'trace' }), ...settings }), trace && fileOf(trace));

export function finish(run) {
  while (!run.finished) run.step();
  return run.figures();
}

export const simulate = async (settings, trace?) => finish(await start(settings, trace));

/** Long enough for a small crowd to agree, and for a minute of messages to count. */
export const SHORT = { users: 25, warmup: 60, duration: 180 };
