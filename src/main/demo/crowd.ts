/** Who is in the demo, and who is linked to whom. */
import { MAX_DEMO_NODES, type Member, type RunningDemo } from '../../core/api/demo.ts';
import type { VoteRule } from '../../core/clock/vote.ts';
import { Refusal } from '../../core/util/refusal.ts';
import type { NodeDriver } from '../node/driver.ts';
import type { Actor } from './actor.ts';
import { type Terminal, wire } from './wire.ts';

/** Each member has at least this many links to others, and about six on average, as a Bluetooth radio does. */
const LEAST_LINKS = 4;

interface Participant extends Terminal {
  id: number;
  actor: Actor;
  cutOff: boolean;
  /** The function that cuts each of its links, by the other end. */
  links: Map<Participant, () => void>;
  cutFromHost?: (() => void) | undefined;
}

export class Crowd {
  readonly #host: NodeDriver;
  #seats: Participant[] = [];
  #nextId = 1;

  constructor(host: NodeDriver) {
    this.#host = host;
  }

  /** Refuses, with nobody started, if they would not all fit. */
  add(count: number, start: (index: number) => Actor): void {
    if (this.#seats.length + count > MAX_DEMO_NODES) {
      throw new Refusal('demoFull', `The demo holds at most ${MAX_DEMO_NODES} simulated neighbours.`);
    }
    for (let index = 0; index < count; index++) {
      const [id, actor] = [this.#nextId++, start(index)];
      const label = `sim-${id}`;
      this.#seats.push({ id, label, actor, attach: actor.attach, cutOff: false, links: new Map() });
    }
    this.#mendLinks();
  }

  /** Removes the newest `count` that have one of these roles. */
  async remove(roles: Member['role'][], count: number = MAX_DEMO_NODES): Promise<void> {
    const leaving = this.#seats.filter(({ actor }) => roles.includes(actor.role)).slice(-count);
    this.#seats = this.#seats.filter((seat) => !leaving.includes(seat));
    for (const seat of leaving) {
      seat.cutFromHost?.();
      unlink(seat);
    }
    this.#mendLinks();
    await Promise.all(leaving.map(({ actor }) => actor.stop()));
  }

  /** Cuts every second member off, or brings them back. Either way the crowd moves, and meets others. */
  setSplit(split: boolean): void {
    for (const [index, seat] of this.#seats.entries()) {
      seat.cutOff = split && index % 2 === 1;
      unlink(seat);
    }
    this.#mendLinks();
  }

  scatterClocks(): void {
    for (const { actor } of this.#seats) actor.scatter?.();
  }

  setRule(rule: VoteRule): void {
    for (const { actor } of this.#seats) if (actor.mesh) actor.mesh.node.clock.rule = rule;
  }

  view(): Pick<RunningDemo, 'members' | 'links' | 'spreadMs'> {
    const own = this.#host.now().mesh;
    const members = this.#seats.map(({ id, actor, cutOff }) => ({
      id,
      role: actor.role,
      cutOff,
      offsetMs: actor.time() - own,
    }));
    const honest = members.filter(({ role }) => role !== 'liar').map(({ offsetMs }) => offsetMs);
    return {
      members,
      links: this.#seats.flatMap(({ id, links }) =>
        [...links.keys()].filter((other) => other.id > id).map((other): [number, number] => [id, other.id]),
      ),
      spreadMs: Math.max(0, ...honest) - Math.min(0, ...honest),
    };
  }

  #mendLinks(): void {
    for (const seat of this.#seats) {
      if (seat.cutOff) seat.cutFromHost?.();
      seat.cutFromHost = seat.cutOff
        ? undefined
        : (seat.cutFromHost ?? wire({ label: 'sim-0', attach: this.#host.attach }, seat));

      const inReach = this.#seats.filter(
        (other) => other !== seat && other.cutOff === seat.cutOff && !seat.links.has(other),
      );
      while (seat.links.size < LEAST_LINKS && inReach.length > 0) {
        for (const other of inReach.splice(Math.floor(Math.random() * inReach.length), 1)) link(seat, other);
      }
    }
  }
}

function link(a: Participant, b: Participant): void {
  const cut = wire(a, b);
  a.links.set(b, cut);
  b.links.set(a, cut);
}

function unlink(seat: Participant): void {
  for (const [other, cut] of seat.links) {
    cut();
    other.links.delete(seat);
  }
  seat.links.clear();
}
