/** Many neighbourhoods on virtual time, over an air that delays each report but keeps their order. */
import { MAX_CHUNK_BYTES } from '../../src/main/links/ble/chunks.ts';
import { Neighbourhood } from '../../src/main/links/ble/neighbourhood.ts';
import { seededRandom } from '../support/seeded.ts';

const STEP_MS = 50;

export class Crowd {
  now = 0;
  readonly members = [];
  inRange = (_one, _other): boolean => true;
  readonly #seed: string | number;
  #inFlight: (() => void)[] = [];
  #nextLink = 1;

  constructor(seed: string | number) {
    this.#seed = seed;
  }

  add(slots: number) {
    const index = this.members.length;
    const member = { index, name: `node ${index}`, pipes: [], ends: new Map(), dials: [], answers: true };
    const neighbourhood = new Neighbourhood({
      attach: (pipe) => member.pipes.push(pipe) && pipe.stream.on('error', () => undefined),
      random: seededRandom(`${this.#seed} ${index}`),
      now: () => this.now,
      slots: () => slots,
    });
    const station = neighbourhood.join((order) => this.#inFlight.push(() => this.#obey(member, order)));
    const report = (what) => neighbourhood.handle(station, what);
    const linked = (): string[] => neighbourhood.linksOf(station).map(({ peer }) => peer);
    this.members.push(Object.assign(member, { neighbourhood, station, report, linked }));
    return this.members[index];
  }

  pass(ms: number, each = (): void => undefined): void {
    for (const end = this.now + ms; this.now < end; this.now += STEP_MS) {
      for (const deliver of this.#inFlight.splice(0)) deliver();
      for (const member of this.members) {
        if (this.now % 3000 === 0) this.#scan(member);
        if (this.now % 250 === 0) member.neighbourhood.tick();
      }
      each();
    }
  }

  /** How long until something that floods from the first member has reached them all. */
  floodTime(limitMs: number): number {
    const [start, reached] = [this.now, new Set([this.members[0].name])];
    while (reached.size < this.members.length && this.now - start < limitMs) {
      for (const member of this.members.filter(({ name }) => reached.has(name)))
        for (const peer of member.linked()) reached.add(peer);
      this.pass(1000);
    }
    return this.now - start;
  }

  connect(caller, callee): void {
    const link = this.#nextLink++;
    caller.ends.set(link, callee);
    callee.ends.set(link, caller);
    const opened = { type: 'opened', link, chunkBytes: MAX_CHUNK_BYTES };
    callee.report({ ...opened, peer: caller.name, dialled: false });
    caller.report({ ...opened, peer: callee.name, dialled: true });
  }

  #scan(member): void {
    for (const other of this.members)
      if (other !== member && this.inRange(member, other))
        member.report({ type: 'heard', peer: other.name, dBm: -60 });
  }

  #obey(member, order): void {
    const other = member.ends.get(order.link);
    if (order.type === 'dial') {
      const callee = this.members.find(({ name }) => name === order.peer);
      member.dials.push(this.now);
      if (callee.answers) this.connect(member, callee);
      else member.report({ type: 'dialFailed', peer: order.peer, cause: 'noAnswer' });
    } else if (order.type === 'send') {
      other?.report({ type: 'received', link: order.link, chunk: order.chunk });
    } else if (order.type === 'close' && other) {
      for (const end of [member, other]) end.ends.delete(order.link);
      other.report({ type: 'closed', link: order.link });
    }
  }
}
