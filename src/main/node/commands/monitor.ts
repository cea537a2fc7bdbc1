/** Feeds the monitor, and pushes what it sees once a second. */
import type { Battery, commands } from '../../../core/api/monitor.ts';
import { Monitor, type NodeReadings } from '../../../core/monitor/monitor.ts';
import { readBattery } from '../../monitor/battery.ts';
import { exportRecording } from '../../monitor/export.ts';
import type { CommandGroup, Context } from '../context.ts';
import type { ProfileState } from '../profile-state.ts';

const BATTERY_EVERY_MS = 30_000;

export function monitorCommands(
  { mesh, emit }: Context,
  profileState: ProfileState,
): CommandGroup<typeof commands> {
  const monitor = new Monitor(mesh.node, mesh.now());
  let simulated = false;
  let battery: Battery | null = null;
  let batteryDue = 0;

  mesh.on('vote', ({ vote }) => monitor.recordVote(vote, mesh.now()));
  mesh.on('greeted', ({ link }) => {
    simulated ||= mesh.pipe(link)?.kind === 'virtual';
  });

  /** Of the messenger's counters only the backlog is taken: the others count packets that were ours. */
  function readings(): NodeReadings {
    const { messenger } = profileState;
    const now = mesh.now();
    return {
      now,
      sync: mesh.sync,
      neighbours: mesh
        .neighbours()
        .map((each) => ({ ...each, signalDbm: mesh.pipe(each.id)?.signal?.() ?? null })),
      keys: messenger?.keys ?? null,
      backlog: messenger?.trials?.backlog ?? null,
      battery,
    };
  }

  async function followBattery(now: number): Promise<void> {
    if (profileState.view.phase !== 'relay') {
      [battery, batteryDue] = [null, 0];
    } else if (now >= batteryDue) {
      batteryDue = now + BATTERY_EVERY_MS;
      battery = await readBattery();
    }
  }

  return {
    handlers: {
      monitor: () => monitor.snapshot(readings()),
      series: ({ span }) => monitor.series(span, mesh.now()),
      exportSeries: ({ span, format }) => {
        const { time, clock } = monitor.snapshot(readings());
        const samples = monitor.series(span, mesh.now());
        return exportRecording({ time, span, simulated, samples, votes: clock.votes }, format);
      },
    },
    tick: () => {
      const current = readings();
      monitor.tick(current);
      emit({ event: 'monitor', monitor: monitor.snapshot(current) });
      void followBattery(current.now.monotonic);
    },
  };
}
