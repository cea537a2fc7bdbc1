/** Holds the identity, and moves it forward in memory, in the workers and on disk together. */

import { MAX_EPOCHS_AHEAD, oldestEpochAt } from '../../core/clock/epoch.ts';
import { MAX_OFFSET_MS } from '../../core/clock/mesh-clock.ts';
import { encodeSecretState, type SecretState } from '../../core/crypto/secret-state.ts';
import { type Card, issueCard, type LongTermSecrets } from '../../core/formats/card.ts';
import type { GroupKey } from '../../core/formats/invitation.ts';
import { type ErasureTimes, planErasure } from '../../core/messenger/erasure.ts';
import { zero } from '../../core/util/bytes.ts';
import { Mutex } from '../mutex.ts';
import type { Vault } from '../vault/vault.ts';
import { systemRandom } from './system.ts';
import type { CryptoPool } from './workers/pool.ts';

type Progress = (share: number) => void;

export class Keyring {
  /** The system clock has leapt more than 48 hours, and erasure waits for the date to be confirmed. */
  dateInDoubt = false;
  /** The system time of the last erasure in this run. */
  erasedAt: number | null = null;
  readonly #vault: Vault;
  readonly #pool: CryptoPool;
  #identity: SecretState;
  /** The oldest epoch on disk. It trails the ratchet while a write is under way, or has failed. */
  #oldestSaved: number;
  readonly #mutex = new Mutex();

  constructor(vault: Vault, pool: CryptoPool, identity: SecretState) {
    this.#vault = vault;
    this.#pool = pool;
    this.#identity = identity;
    this.#oldestSaved = identity.ratchet.oldest;
    void this.#adopt(identity);
  }

  static async create(
    vault: Vault,
    pool: CryptoPool,
    name: string,
    now: number,
    onProgress?: Progress,
  ): Promise<Keyring> {
    const secrets = { signing: systemRandom(32), exchange: systemRandom(32) };
    const identity = await generate(pool, secrets, { serial: 1, name }, now, onProgress);
    await vault.saveSecrets(encodeSecretState(identity));
    return new Keyring(vault, pool, identity);
  }

  get card(): Card {
    return this.#identity.card;
  }

  /** No key of an earlier epoch exists, in memory or on disk. */
  get oldestEpoch(): number {
    return this.#oldestSaved;
  }

  get lastSeen(): number {
    return this.#identity.lastSeen;
  }

  groupKey(group: string): GroupKey | undefined {
    return this.#identity.groupKeys.find((key) => key.group === group);
  }

  /** Erases whatever has expired by `times`. Cheap when nothing has. */
  erase(times: ErasureTimes, dateConfirmed: boolean): Promise<void> {
    return this.#mutex.run(async () => {
      const { ratchet, groupKeys, lastSeen } = this.#identity;
      const plan = planErasure({ oldest: ratchet.oldest, lastSeen }, times, dateConfirmed);
      this.dateInDoubt = plan.doubted;
      this.#identity.lastSeen = plan.lastSeen;
      if (plan.oldest > ratchet.oldest) {
        // Memory first: a disk that fails must not keep a key alive there too.
        const { oldest } = plan;
        const next = await this.#pool.run('update', { ratchet, oldest });
        await this.#adopt({
          ...this.#identity,
          ratchet: next,
          groupKeys: await this.#moveOn(groupKeys, oldest),
        });
      }
      if (plan.oldest === this.#oldestSaved) return;
      await this.#save(this.#identity);
      this.erasedAt = times.system;
    });
  }

  /**
   * Keeps the key from our oldest epoch on, and zeroes the argument. A key that we hold already stays,
   * unless a wrong clock has run it far ahead.
   */
  addGroup(key: GroupKey): Promise<void> {
    return this.#mutex
      .run(async () => {
        const { groupKeys, ratchet } = this.#identity;
        const held = this.groupKey(key.group);
        if (held && held.epoch <= Math.max(key.epoch, ratchet.oldest) + MAX_EPOCHS_AHEAD) return;
        const others = groupKeys.filter((each) => each !== held);
        const added = await this.#moveOn([key], ratchet.oldest);
        await this.#reissue({ ...this.#identity, groupKeys: [...others, ...added] });
      })
      .finally(() => zero(key.key));
  }

  /** Erases the keys of all other groups. */
  async keepGroups(wanted: (group: string) => boolean): Promise<void> {
    if (this.#identity.groupKeys.every(({ group }) => wanted(group))) return;
    await this.#mutex.run(() =>
      this.#reissue({
        ...this.#identity,
        groupKeys: this.#identity.groupKeys.filter(({ group }) => wanted(group)),
      }),
    );
  }

  rename(name: string): Promise<void> {
    return this.#mutex.run(async () => {
      const { card, secrets } = this.#identity;
      if (name === card.name) return;
      await this.#reissue({
        ...this.#identity,
        card: issueCard(secrets, { ...card, serial: card.serial + 1, name }),
      });
    });
  }

  /** A new HIBE key under the same fingerprint, for when a wrong clock has erased the present. */
  replaceKey(now: number): Promise<void> {
    return this.#mutex.run(async () => {
      const { card, secrets, groupKeys } = this.#identity;
      const fresh = await generate(this.#pool, secrets, { serial: card.serial + 1, name: card.name }, now);
      await this.#reissue({ ...fresh, groupKeys });
      this.dateInDoubt = false;
    });
  }

  /** Waits for work under way, then zeroes every secret held here. */
  close(): Promise<void> {
    return this.#mutex.run(async () => {
      const { secrets, ratchet, groupKeys } = this.#identity;
      await this.#pool.close();
      zero(secrets.signing, secrets.exchange, ratchet.keys, ...groupKeys.map(({ key }) => key));
    });
  }

  async #moveOn(keys: GroupKey[], oldest: number): Promise<GroupKey[]> {
    return keys.length > 0 ? this.#pool.run('updateGroups', { keys, oldest }) : keys;
  }

  /** Disk first: a card or a group must not be shown unless its key will survive a restart. */
  async #reissue(identity: SecretState): Promise<void> {
    await this.#save(identity);
    await this.#adopt(identity);
  }

  async #save(identity: SecretState): Promise<void> {
    await this.#vault.saveSecrets(encodeSecretState(identity));
    this.#oldestSaved = identity.ratchet.oldest;
  }

  #adopt(identity: SecretState): Promise<void> {
    if (identity.ratchet !== this.#identity.ratchet) zero(this.#identity.ratchet.keys);
    for (const old of this.#identity.groupKeys) if (!identity.groupKeys.includes(old)) zero(old.key);
    this.#identity = identity;
    return this.#pool.setKeys({
      card: identity.card,
      exchangeSecret: identity.secrets.exchange,
      ratchet: identity.ratchet,
      groups: { signingSecret: identity.secrets.signing, keys: identity.groupKeys },
    });
  }
}

/** The key starts as far back as the mesh may turn out to be. Nobody has had its card, so that exposes nothing. */
async function generate(
  pool: CryptoPool,
  secrets: LongTermSecrets,
  fields: Pick<Card, 'serial' | 'name'>,
  now: number,
  onProgress?: Progress,
): Promise<SecretState> {
  const { publicKey, ratchet } = await pool.run('generate', oldestEpochAt(now - MAX_OFFSET_MS), onProgress);
  return {
    card: issueCard(secrets, { ...fields, hibeKey: publicKey }),
    secrets,
    ratchet,
    groupKeys: [],
    lastSeen: now,
  };
}
