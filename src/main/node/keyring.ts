/** Holds the secret bytes, and keeps memory, the workers and the disk alike. The messenger says when to erase. */
import type { KeyUse } from '../../core/chat/invitations.ts';
import { encodeSecretState, type SecretState } from '../../core/crypto/secret-state.ts';
import { type Card, issueCard, type LongTermSecrets } from '../../core/formats/card.ts';
import type { GroupKey } from '../../core/formats/invitation.ts';
import { type ErasureState, stateOfNewKey } from '../../core/messenger/erasure.ts';
import { zero } from '../../core/util/bytes.ts';
import { profileLocked } from '../../core/util/refusal.ts';
import { Mutex } from '../mutex.ts';
import type { Vault } from '../vault/vault.ts';
import { GroupKeys } from './group-keys.ts';
import { systemRandom } from './system.ts';
import type { CryptoPool } from './workers/pool.ts';

type Progress = (share: number) => void;
type Identity = Omit<SecretState, 'groupKeys'>;

export class Keyring {
  readonly groups: GroupKeys;
  readonly #vault: Vault;
  readonly #pool: CryptoPool;
  #identity: Identity;
  #uses = new Map<string, KeyUse>();
  /** The group keys that the workers have. */
  #reading: Uint8Array[] = [];
  /** Orders the changes of the identity. Nothing that the mesh can cause ever waits in it. */
  readonly #changes = new Mutex();
  readonly #writes = new Mutex();
  #nextWrite: Promise<void> | undefined;
  #closed = false;

  constructor(vault: Vault, pool: CryptoPool, { groupKeys, ...identity }: SecretState) {
    this.groups = new GroupKeys(pool, groupKeys, identity.ratchet.oldest);
    this.#vault = vault;
    this.#pool = pool;
    this.#identity = identity;
    void this.#install(identity);
  }

  static async create(
    vault: Vault,
    pool: CryptoPool,
    name: string,
    now: number,
    onProgress?: Progress,
  ): Promise<Keyring> {
    const secrets = { signing: systemRandom(32), exchange: systemRandom(32) };
    const keyring = new Keyring(vault, pool, {
      ...(await generate(pool, secrets, { serial: 1, name }, now, onProgress)),
      groupKeys: [],
    });
    await keyring.save();
    return keyring;
  }

  get card(): Card {
    return this.#identity.card;
  }

  get erasureState(): ErasureState {
    return { oldest: this.#identity.ratchet.oldest, lastSeen: this.#identity.lastSeen };
  }

  /** In memory and in the workers. */
  eraseBefore(oldest: number): Promise<void> {
    return this.#changes.run(async () => {
      const { ratchet } = this.#identity;
      if (oldest <= ratchet.oldest) return;
      const next = await this.#pool.run('update', { ratchet, oldest });
      await this.groups.eraseBefore(oldest, this.#uses);
      await this.#install({ ...this.#identity, ratchet: next });
    });
  }

  /** Writes what is in memory. All who ask while a write is under way share the next one. */
  save(lastSeen = this.#identity.lastSeen): Promise<void> {
    if (this.#closed) return Promise.reject(profileLocked());
    this.#identity.lastSeen = lastSeen;
    this.#nextWrite ??= this.#writes.run(() => {
      this.#nextWrite = undefined;
      return this.#write(this.#identity);
    });
    return this.#nextWrite;
  }

  /** Erases every group key that has no use, and has the workers try packets with those that are for reading. */
  async keepGroupKeys(uses: Map<string, KeyUse>): Promise<void> {
    if (this.#closed) return;
    this.#uses = uses;
    const dropped = this.groups.retain((name) => uses.has(name));
    const reading = this.#readingKeys();
    const same =
      reading.length === this.#reading.length && reading.every(({ key }, i) => key === this.#reading[i]);
    await Promise.all([same || this.#install(this.#identity), dropped && this.save()]);
  }

  rename(name: string): Promise<void> {
    return this.#changes.run(async () => {
      const { card, secrets } = this.#identity;
      if (name === card.name) return;
      const renamed = issueCard(secrets, { ...card, serial: card.serial + 1, name });
      await this.#saveThenInstall({ ...this.#identity, card: renamed });
    });
  }

  /** A new HIBE key under the same fingerprint, with a serial above ours and above `takenSerial`. */
  async replaceKey(now: number, takenSerial = 0): Promise<void> {
    const { secrets, card } = this.#identity;
    const fresh = await generate(this.#pool, secrets, card, now);
    await this.#changes.run(async () => {
      const { name, serial } = this.card;
      const fields = { name, serial: Math.max(serial, takenSerial) + 1, hibeKey: fresh.card.hibeKey };
      await this.#saveThenInstall({ ...fresh, card: issueCard(secrets, fields) });
      this.groups.oldest = fresh.ratchet.oldest;
    });
  }

  /** Waits for work under way, then zeroes every secret held here. */
  close(): Promise<void> {
    return this.#changes.run(async () => {
      this.#closed = true;
      await Promise.all([this.#pool.close(), this.#writes.idle()]);
      const { secrets, ratchet } = this.#identity;
      zero(secrets.signing, secrets.exchange, ratchet.keys);
      this.groups.retain(() => false);
    });
  }

  /** A card must not be shown unless its key will survive a restart. */
  #saveThenInstall(identity: Identity): Promise<void> {
    if (this.#closed) return Promise.reject(profileLocked());
    return this.#writes.run(async () => {
      await this.#write(identity);
      await this.#install(identity);
    });
  }

  #write(identity: Identity): Promise<void> {
    return this.#vault.saveSecrets(encodeSecretState({ ...identity, groupKeys: this.groups.all() }));
  }

  #install(identity: Identity): Promise<void> {
    if (identity.ratchet !== this.#identity.ratchet) zero(this.#identity.ratchet.keys);
    this.#identity = identity;
    const keys = this.#readingKeys();
    this.#reading = keys.map(({ key }) => key);
    return this.#pool.setKeys({
      card: identity.card,
      exchangeSecret: identity.secrets.exchange,
      ratchet: identity.ratchet,
      groups: { signingSecret: identity.secrets.signing, keys },
    });
  }

  #readingKeys(): GroupKey[] {
    return this.groups.all().flatMap((key) => {
      const use = this.#uses.get(key.group);
      return use?.reads ? { ...key, group: use.group } : [];
    });
  }
}

async function generate(
  pool: CryptoPool,
  secrets: LongTermSecrets,
  fields: Pick<Card, 'serial' | 'name'>,
  now: number,
  onProgress?: Progress,
): Promise<Identity> {
  const { oldest, lastSeen } = stateOfNewKey(now);
  const { publicKey, ratchet } = await pool.run('generate', oldest, onProgress);
  return { card: issueCard(secrets, { ...fields, hibeKey: publicKey }), secrets, ratchet, lastSeen };
}
