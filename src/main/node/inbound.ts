/** Tries every packet that the mesh brings, in fair order, and files those that are ours. */
import type { FloodOutput } from '../../core/mesh/flood.ts';
import { FRAME_HEADER_BYTES } from '../../core/mesh/frames.ts';
import { TrialQueue } from '../../core/messenger/trial-queue.ts';
import { Refusal } from '../../core/util/refusal.ts';
import type { NodeDriver } from './driver.ts';
import type { OpenProfile } from './open-profile.ts';
import { Opener, type Opening } from './opener.ts';
import { JOBS_PER_WORKER } from './workers/pool.ts';

/** The queue's number for packets that were held before they could be tried. No link has it. */
const FROM_STORE = 0;
/**
 * Workers that have caught up rest this long, and then try together whatever has come. A pairing on a core
 * that has just woken costs 40% more than one in a run. A packet that comes after a quiet spell waits for nothing.
 */
const REST_MS = 400;
/** For the same reason, a backlog no longer than this is left to one worker. */
const LIGHT_BACKLOG = 16;

export class Inbound {
  /** Packets with an invalid capsule, and letters to us that were forged or damaged. */
  readonly drops = { invalidCapsule: 0, refusedLetter: 0 };
  readonly opener: Opener;
  readonly #session: OpenProfile;
  readonly #mesh: NodeDriver;
  readonly #warn: (error: unknown) => void;
  readonly #trials = new TrialQueue();
  #underWay = 0;
  #running = false;
  #rest: NodeJS.Timeout | undefined;

  constructor(session: OpenProfile, mesh: NodeDriver, warn: (error: unknown) => void) {
    this.opener = new Opener(session);
    this.#session = session;
    this.#mesh = mesh;
    this.#warn = warn;
  }

  /** Packets that wait for a worker. Those under way are left out: ours take a little longer. */
  get backlog(): number {
    return this.#trials.length;
  }

  start(): void {
    this.#running = true;
    this.#mesh.on('packet', this.#onPacket);
    this.tryStore();
  }

  stop(): void {
    this.#running = false;
    clearTimeout(this.#rest);
    this.#mesh.off('packet', this.#onPacket);
  }

  /** For when there is a new key to try. */
  tryStore(): void {
    this.#trials.retain(() => false);
    for (const { id, lane } of this.#mesh.node.store.all()) this.#trials.push(id, FROM_STORE, lane);
    this.#fillWorkers();
  }

  readonly #onPacket = ({ id, link, lane }: Extract<FloodOutput, { type: 'packet' }>): void => {
    const { store } = this.#mesh.node;
    this.#trials.push(id, link, lane);
    if (this.#trials.length > 2 * store.count + 1024)
      this.#trials.retain((each) => store.get(each) !== undefined);
    this.#fillWorkers();
  };

  get #room(): number {
    return this.backlog > LIGHT_BACKLOG ? this.#session.pool.capacity : JOBS_PER_WORKER;
  }

  #fillWorkers(): void {
    while (this.#running && !this.#rest && this.#underWay < this.#room) {
      const id = this.#trials.shift();
      if (!id) return;
      const frame = this.#mesh.node.store.get(id)?.frame;
      if (frame) void this.#try(frame.subarray(FRAME_HEADER_BYTES));
    }
  }

  async #try(packet: Uint8Array): Promise<void> {
    this.#underWay++;
    try {
      const opening = await this.opener.open(packet, this.#mesh.now());
      if (opening && this.#running) this.#file(opening).catch(this.#warn);
    } catch (error) {
      if (!this.#running) return;
      if (!(error instanceof Refusal) || error.code === 'workerFailed') this.#warn(error);
      else this.drops[error.code === 'packetDamaged' ? 'invalidCapsule' : 'refusedLetter']++;
    } finally {
      this.#underWay--;
      this.#fillWorkers();
      if (this.#running && this.#underWay === 0) this.#rest = setTimeout(this.#wake, REST_MS);
    }
  }

  readonly #wake = (): void => {
    this.#rest = undefined;
    this.#fillWorkers();
  };

  async #file({ origin, content }: Opening): Promise<void> {
    const { chat, keys } = this.#session;
    chat.receive(origin, content, this.#mesh.now());
    const saved = this.#session.save();
    // An invitation's key is erased epoch by epoch from now on, whether or not the user joins.
    const key = content.kind === 'invitation' ? content.invitation.key : undefined;
    await Promise.all([saved, key && chat.views.groups.get(key.group) && keys.addGroup(key)]);
  }
}
