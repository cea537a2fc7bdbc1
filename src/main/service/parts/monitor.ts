/** Feeds the monitor, and pushes what it sees once a second. */
import type { Battery, commands } from '../../../core/api/monitor.ts';
import { Monitor, type Surroundings } from '../../../core/monitor/monitor.ts';
import { readBattery } from '../../monitor/battery.ts';
import { exportRecording } from '../../monitor/export.ts';
import type { Account } from '../account.ts';
import type { Context, Part } from '../context.ts';

const BATTERY_EVERY_MS = 30_000;

export function monitorPart({ mesh, emit }: Context, account: Account): Part<typeof commands> {
  const monitor = new Monitor(mesh.node, mesh.now());
  let simulated = false;
  let battery: Battery | null = null;
  let batteryDue = 0;

  mesh.on('vote', ({ vote }) => monitor.recordVote(vote, mesh.now()));
  mesh.on('greeted', ({ link }) => {
    simulated ||= mesh.pipe(link)?.kind === 'virtual';
  });

  /** Of the messenger's counters only the backlog is taken: the others count packets that were ours. */
  function surroundings(): Surroundings {
    const { messenger } = account;
    const now = mesh.now();
    return {
      now,
      sync: mesh.sync,
      neighbours: mesh
        .neighbours()
        .map((each) => ({ ...each, signalDbm: mesh.pipe(each.id)?.signal?.() ?? null })),
      keys: messenger?.session.keys ?? null,
      backlog: messenger?.inbound.backlog ?? null,
      battery,
    };
  }

  async function followBattery(now: number): Promise<void> {
    if (account.view.phase !== 'relay') {
      [battery, batteryDue] = [null, 0];
    } else if (now >= batteryDue) {
      batteryDue = now + BATTERY_EVERY_MS;
      battery = await readBattery();
    }
  }

  return {
    handlers: {
      monitor: () => monitor.snapshot(surroundings()),
      series: ({ span }) => monitor.series(span, mesh.now()),
      exportSeries: ({ span, format }) => {
        const { time, clock } = monitor.snapshot(surroundings());
        const samples = monitor.series(span, mesh.now());
        return exportRecording({ time, span, simulated, samples, votes: clock.votes }, format);
      },
    },
    tick: () => {
      const around = surroundings();
      monitor.tick(around);
      emit({ event: 'monitor', monitor: monitor.snapshot(around) });
      void followBattery(around.now.steady);
    },
  };
}
