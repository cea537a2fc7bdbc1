/** Tries to decrypt every packet that the mesh brings, in fair order, and files those that are ours. */
import { epochOf } from '../formats/packet.ts';
import { FRAME_HEADER_BYTES, type Lane } from '../mesh/frames.ts';
import type { PacketId } from '../mesh/packet-id.ts';
import { zero } from '../util/bytes.ts';
import { Refusal } from '../util/refusal.ts';
import type { Host } from './host.ts';
import { type Abilities, ask, JOBS_PER_WORKER, type Task } from './jobs.ts';
import { Opener, type VerifiedMessage } from './opening.ts';
import { TrialQueue } from './trial-queue.ts';

/** The queue's number for packets that were held before they could be tried. No link has it. */
const FROM_STORE = -1;
/**
 * Workers that have caught up rest this long, and then try together whatever has come. A pairing on a core
 * that has just woken costs more than one in a run. A packet that comes after a quiet spell waits for nothing.
 */
const REST_MS = 400;
/** For the same reason, a backlog no longer than this is left to one worker. */
const LIGHT_BACKLOG = 16;

export class Trials {
  /** Packets with an invalid capsule, and letters to us that were forged or damaged. */
  readonly drops = { invalidCapsule: 0, refusedLetter: 0 };
  readonly opener: Opener;
  readonly #host: Host;
  readonly #workers: number;
  readonly #queue = new TrialQueue();
  /** Packets to try again with a new group's key. They alternate with the queue, so neither holds up the other. */
  #retries: PacketId[] = [];
  #retriesDue = false;
  #retriesTurn = false;
  #underWay = 0;
  #restUntil = Number.NEGATIVE_INFINITY;

  /** It begins with whatever the store holds. */
  constructor(host: Host, workers: number) {
    this.opener = new Opener(host.chat.views.contacts);
    this.#host = host;
    this.#workers = workers;
    for (const { id, lane } of host.mesh.store.all()) this.#queue.push(id, FROM_STORE, lane);
  }

  /** Packets that wait for a worker. Those under way are left out: ours take a little longer. */
  get backlog(): number {
    return this.#queue.length;
  }

  get deadline(): number {
    return this.#underWay === 0 && this.#hasWork ? this.#restUntil : Number.POSITIVE_INFINITY;
  }

  add(id: PacketId, link: number, lane: Lane): void {
    const { store } = this.#host.mesh;
    this.#queue.push(id, link, lane);
    if (this.#queue.length > 2 * store.count + 1024)
      this.#queue.retain((each) => store.get(each) !== undefined);
  }

  /** However many keys come during a pass over the store, they cause one more. */
  retryPosts(): void {
    this.#retriesDue = true;
  }

  /** Gives the workers as much as they have room for. */
  fill(monotonic: number): void {
    const { store } = this.#host.mesh;
    while (monotonic >= this.#restUntil && this.#hasWork && this.#underWay < this.#room) {
      if (this.#retriesDue && this.#retries.length === 0) {
        this.#retries = Array.from(store.all(), ({ id }) => id).reverse();
        this.#retriesDue = false;
      }
      this.#retriesTurn = this.#retries.length > 0 && (!this.#retriesTurn || this.#queue.length === 0);
      const id = this.#retriesTurn ? this.#retries.pop() : this.#queue.shift();
      const packet = id && store.get(id)?.frame?.subarray(FRAME_HEADER_BYTES);
      if (packet) this.#host.start(this.#try(packet, this.#retriesTurn ? 'openPost' : 'open'));
    }
  }

  get #hasWork(): boolean {
    return this.#queue.length > 0 || this.#retries.length > 0 || this.#retriesDue;
  }

  get #room(): number {
    return JOBS_PER_WORKER * (this.backlog > LIGHT_BACKLOG ? this.#workers : 1);
  }

  *#try(packet: Uint8Array, kind: 'open' | 'openPost'): Task {
    this.#underWay++;
    try {
      const opened = yield* ask(kind, packet);
      const message = opened && (yield* this.opener.verify(opened, epochOf(packet), this.#host.now()));
      if (message) this.#file(message);
    } catch (error) {
      if (!(error instanceof Refusal) || error.code === 'workerFailed') throw error;
      if (kind === 'open') this.drops[error.code === 'packetDamaged' ? 'invalidCapsule' : 'refusedLetter']++;
    } finally {
      if (--this.#underWay === 0 && !this.#hasWork) this.#restUntil = this.#host.now().monotonic + REST_MS;
    }
  }

  #file({ origin, body }: VerifiedMessage): void {
    const name = this.#host.chat.receive(origin, body, this.#host.now())?.keyName;
    const key = body.kind === 'invitation' ? body.invitation.key : undefined;
    if (key && name) this.#host.start(this.#keep({ name, key }));
    else if (key) zero(key.key);
    this.#host.changed();
  }

  /** Not part of the trial: catching up with an old key must not hold a worker's place. */
  *#keep(offer: Parameters<Abilities['keepGroupKey']>[0]): Task {
    try {
      yield* ask('keepGroupKey', offer);
      if (this.#host.chat.invitations.keyUses().get(offer.name)?.reads) this.retryPosts();
    } finally {
      this.#host.changed();
    }
  }
}
