/** The keys of groups and of open invitations, in memory. The `group` of each is the name that it is kept under. */
import type { KeyUse } from '../../core/chat/invitations.ts';
import type { GroupKey } from '../../core/formats/invitation.ts';
import { pinnedCopy, zero } from '../../core/util/bytes.ts';
import { Mutex } from '../mutex.ts';
import type { CryptoPool } from './workers/pool.ts';

/** An old key catches up this many hashes at a time, so that no other job waits long for its worker. */
const SLICE_EPOCHS = 4_096;

export class GroupKeys {
  /** No key is held for an earlier epoch than this, once `eraseBefore` has returned. */
  oldest: number;
  readonly #pool: CryptoPool;
  readonly #held: Map<string, GroupKey>;
  /** Still catching up. Dropping a name ends that. */
  readonly #arriving = new Map<string, Promise<void>>();
  readonly #slices = new Mutex();

  constructor(pool: CryptoPool, keys: GroupKey[], oldest: number) {
    this.#pool = pool;
    this.#held = new Map(keys.map((key) => [key.group, key]));
    this.oldest = oldest;
  }

  /** The same object for as long as it is the same chain of keys. */
  get(name: string): GroupKey | undefined {
    return this.#held.get(name);
  }

  all(): GroupKey[] {
    return [...this.#held.values()];
  }

  arrival(name: string): Promise<void> | undefined {
    return this.#arriving.get(name);
  }

  /** Takes the key over, and holds it from our oldest epoch on. Keys that are catching up take turns. */
  add(name: string, { epoch, key }: GroupKey): Promise<void> {
    const arrival = Promise.resolve().then(() => this.#catchUp({ group: name, epoch, key }));
    this.#arriving.set(name, arrival);
    return arrival;
  }

  copy(from: GroupKey, name: string): void {
    const copy = { group: name, epoch: from.epoch, key: pinnedCopy(from.key) };
    this.#drop(name);
    this.#held.set(name, copy);
  }

  /** Returns whether that changed what is held. */
  retain(wanted: (name: string) => boolean): boolean {
    const before = this.#held.size;
    for (const name of [...this.#held.keys(), ...this.#arriving.keys()]) if (!wanted(name)) this.#drop(name);
    return this.#held.size < before;
  }

  async eraseBefore(oldest: number, uses: Map<string, KeyUse>): Promise<void> {
    this.oldest = oldest;
    for (const { group, epoch } of this.all())
      if (uses.get(group)?.expendable && oldest - epoch > SLICE_EPOCHS) this.#drop(group);
    // A key may be copied while its original is with the worker.
    for (;;) {
      const keys = this.all().filter(({ epoch }) => epoch < oldest);
      if (keys.length === 0) return;
      await this.#advance(keys, oldest);
      for (const key of keys) if (this.get(key.group) !== key) zero(key.key);
    }
  }

  async #catchUp(key: GroupKey): Promise<void> {
    const wanted = (): boolean => this.#arriving.has(key.group);
    const slice = async (): Promise<void> => {
      if (wanted()) await this.#advance([key], Math.min(key.epoch + SLICE_EPOCHS, this.oldest));
    };
    try {
      while (wanted() && key.epoch < this.oldest) await this.#slices.run(slice);
      if (wanted()) this.#held.set(key.group, key);
    } finally {
      this.#arriving.delete(key.group);
      if (this.get(key.group) !== key) zero(key.key);
    }
  }

  async #advance(keys: GroupKey[], oldest: number): Promise<void> {
    const moved = await this.#pool.run('updateGroups', { keys, oldest });
    for (const [i, key] of keys.entries()) {
      zero(key.key);
      Object.assign(key, moved[i]);
    }
  }

  #drop(name: string): void {
    const key = this.get(name);
    if (key) zero(key.key);
    this.#held.delete(name);
    this.#arriving.delete(name);
  }
}
