import type { commands, Status } from '../../../core/api/mesh.ts';
import { epochAt, keysAheadMs, LONG_WAIT_MS, oldestEpochAt } from '../../../core/clock/epoch.ts';
import { choosePairing } from '../../crypto/pairing.ts';
import type { CommandGroup, Context } from '../context.ts';
import type { ProfileState } from '../profile-state.ts';

const WAIT_UNITS = [
  ['days', 86_400_000],
  ['h', 3_600_000],
  ['min', 60_000],
] as const;

export function statusCommands(context: Context, profileState: ProfileState): CommandGroup<typeof commands> {
  const { mesh, emit } = context;
  let warned = false;
  const { backend: pairing } = choosePairing();

  function status(): Status {
    const now = mesh.now();
    const { clock, store, traffic } = mesh.node;
    const { messenger } = profileState;
    const epoch = epochAt(now.mesh);
    const oldestKey = messenger?.keys?.oldestEpoch;
    const aheadMs = oldestKey === undefined ? 0 : keysAheadMs(oldestKey, now.mesh);
    return {
      meshTime: now.mesh,
      clockOffsetMs: clock.offset,
      epoch,
      oldestEpoch: oldestKey ?? oldestEpochAt(clock.erasureTime(now)),
      keysAhead: aheadMs > 0,
      keysAheadMs: aheadMs,
      sync: mesh.sync,
      ownClockSuspect: clock.systemClock === 'suspect',
      clocksDifferMs: clock.soleDisagreementMs,
      packetsHeld: store.count,
      drops: { ...traffic.drops, ...messenger?.trials?.drops },
      neighbours: mesh.neighbours(),
      pairing,
      radio: context.radio?.(),
    };
  }

  function tick(): void {
    const current = status();
    emit({ event: 'status', status: current });
    const waitMs = current.keysAheadMs;
    if (waitMs > 0 && !warned)
      emit({ event: 'warning', code: 'keysAhead', text: describeWait(waitMs), waitMs });
    warned = waitMs > 0;
  }

  return { handlers: { status }, tick };
}

function describeWait(ms: number): string {
  const [unit, size] = WAIT_UNITS.find(([, size]) => ms >= 2 * size) ?? ['s', 1000];
  const remedy = ms > LONG_WAIT_MS ? ' To receive sooner, replace the key and share your new card.' : '';
  return `Keys were erased while a clock was ahead. 1-minute messages can be read again in ${Math.ceil(ms / size)} ${unit}.${remedy}`;
}
