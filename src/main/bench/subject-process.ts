/** A node under measurement. It has a process to itself, so that its CPU and memory are its own. */
import { monitorEventLoopDelay } from 'node:perf_hooks';
import Conf from 'conf';
import { keepHeapSmall } from '../node/frugal-heap.ts';
import { type NodeOptions, startNode } from '../node/node.ts';

export type SubjectOptions = Pick<NodeOptions, 'profile' | 'role' | 'listen' | 'peers'>;

export interface Usage {
  cpuMs: number;
  rssMiB: number;
  peakMiB: number;
  /** Since usage was last asked for. */
  longestStallMs: number;
  received: number;
}

keepHeapSmall();
const options: SubjectOptions = JSON.parse(process.argv[2] ?? '');
const service = await startNode({ ...options, settingsFile: (file) => new Conf(file) });
const stalls = monitorEventLoopDelay({ resolution: 10 });
let received = 0;
service.subscribe(({ event }) => {
  if (event === 'message') received++;
});

function usage(watchStalls: boolean): Usage {
  const { userCPUTime, systemCPUTime, maxRSS } = process.resourceUsage();
  const longestStallMs = stalls.max / 1e6;
  stalls.reset();
  // Watching wakes the process a hundred times a second, so processor time is measured without it.
  if (watchStalls) stalls.enable();
  else stalls.disable();
  return {
    cpuMs: (userCPUTime + systemCPUTime) / 1000,
    rssMiB: process.memoryUsage.rss() / 2 ** 20,
    peakMiB: maxRSS / 1024,
    longestStallMs,
    received,
  };
}

process.on(
  'message',
  async ({ id, request }: { id: number; request: { command: string; watchStalls?: boolean } }) => {
    const result =
      request.command === 'usage'
        ? { ok: true, value: usage(request.watchStalls ?? false) }
        : await service.call(request);
    process.send?.({ id, result });
  },
);
process.on('disconnect', () => void service.stop());
process.send?.({});
