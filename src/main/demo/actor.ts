/** The simulated neighbours: what the crowd needs of each, and the honest kind. */
import type { Member } from '../../core/api/demo.ts';
import type { VoteRule } from '../../core/clock/vote.ts';
import type { Attach } from '../links/pipe.ts';
import { NodeDriver } from '../node/driver.ts';
import { type Clock, systemClock } from '../node/system.ts';

/** Clocks are scattered this far either way: several epochs, so that nothing would arrive without the vote. */
const SCATTER_MS = 60_000;
/** However often they are scattered, any two stay within the 10 minutes that the vote can bridge. */
const MAX_SKEW_MS = 4 * 60_000;
const STORE_BYTES = 8 * 2 ** 20;

export interface Actor {
  role: Member['role'];
  attach: Attach;
  /** The time that it tells its neighbours. */
  time(): number;
  /** A liar has neither of these: it takes no part in the vote. */
  mesh?: NodeDriver;
  scatter?(): void;
  stop(): void | Promise<void>;
}

/** A machine's system clock, which is wrong by an amount that can be changed. */
export class WrongClock {
  readonly #maxAheadMs: number;
  #skewMs = 0;

  constructor(maxAheadMs: number = MAX_SKEW_MS) {
    this.#maxAheadMs = maxAheadMs;
    this.scatter(0);
  }

  readonly read: Clock = () => systemClock(this.#skewMs)();

  /** Sets it so that mesh time, which adds `meshOffsetMs`, lands at random around the true time. */
  scatter(meshOffsetMs: number): void {
    const ahead = Math.min(SCATTER_MS, this.#maxAheadMs);
    const target = Math.round(Math.random() * (SCATTER_MS + ahead) - SCATTER_MS);
    this.#skewMs = Math.min(Math.max(target - meshOffsetMs, -MAX_SKEW_MS), this.#maxAheadMs);
  }
}

export function honestActor(
  role: Actor['role'],
  mesh: NodeDriver,
  clock: WrongClock,
  stop: Actor['stop'],
): Actor {
  return {
    role,
    mesh,
    attach: mesh.attach,
    time: () => mesh.now().mesh,
    scatter: () => clock.scatter(mesh.node.clock.offset),
    stop,
  };
}

/** The very node that `fosam relay` runs. */
export function startRelay(voteRule: VoteRule): Actor {
  const clock = new WrongClock();
  const mesh = new NodeDriver(clock.read, { voteRule, storeBytes: STORE_BYTES });
  return honestActor('relay', mesh, clock, () => mesh.stop());
}
