/** An attacker on the clock. Its node relays like any other, and every beacon that it sends is forged. */
import type { Scenario } from '../core/api/simulator.ts';
import { eitherWay, stream } from './prng.ts';

/** How far a creeping liar keeps from its neighbours: near enough to look like an honest straggler. */
const CREEP_MS = 10_000;

/** Colluders all tell the largest lie. Odd seeds make it ahead, even seeds behind. */
export function sharedLie({ seed, lie }: Scenario): number {
  return (seed % 2 === 1 ? 1000 : -1000) * lie;
}

/** Every clock here is counted from the true time. */
export class Liar {
  /** What it last claimed. */
  claim: number;
  readonly #next: (honest: number) => number;

  constructor(scenario: Scenario, index: number) {
    const uniform = stream(scenario.seed, `lies/${index}`);
    const most = 1000 * scenario.lie;
    const shared = sharedLie(scenario);
    const own = eitherWay(most, uniform);
    this.#next = {
      fixed: () => own,
      random: () => eitherWay(most, uniform),
      colluding: () => shared,
      creeping: (honest: number) => Math.min(Math.max(honest + Math.sign(shared) * CREEP_MS, -most), most),
    }[scenario.attack];
    this.claim = this.#next(0);
  }

  /** `honest` is what its own node would have said. */
  lie(honest: number): number {
    this.claim = this.#next(honest);
    return this.claim;
  }
}
