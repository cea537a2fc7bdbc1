import type { commands, Status } from '../../../core/api/mesh.ts';
import { epochAt, oldestEpochAt } from '../../../core/clock/epoch.ts';
import { choosePairing } from '../../crypto/pairing.ts';
import type { CommandGroup, Context } from '../context.ts';
import type { ProfileState } from '../profile-state.ts';

export function statusCommands(context: Context, profileState: ProfileState): CommandGroup<typeof commands> {
  const { mesh, emit } = context;
  const { backend: pairing } = choosePairing();

  function status(): Status {
    const now = mesh.now();
    const { clock, store, traffic } = mesh.node;
    const { messenger } = profileState;
    const epoch = epochAt(now.mesh);
    const oldestKey = messenger?.session.keys.oldestEpoch;
    return {
      meshTime: now.mesh,
      clockOffsetMs: clock.offset,
      epoch,
      oldestEpoch: oldestKey ?? oldestEpochAt(clock.erasureTime(now)),
      keysAhead: oldestKey !== undefined && oldestKey > epoch,
      sync: mesh.sync,
      ownClockSuspect: clock.systemClock === 'suspect',
      packetsHeld: store.count,
      drops: { ...traffic.drops, ...messenger?.inbound.drops },
      neighbours: mesh.neighbours(),
      pairing,
      radio: context.radio?.(),
    };
  }

  return { handlers: { status }, tick: () => emit({ event: 'status', status: status() }) };
}
