/** An open profile: the vault, the keys and the chat. It knows nothing of the mesh, so one-shot commands use it too. */
import type { ApiEvent, Output } from '../../core/api.ts';
import { Chat } from '../../core/chat/chat.ts';
import type { Entry } from '../../core/chat/history.ts';
import type { Stored } from '../../core/chat/records.ts';
import { decodeSecretState } from '../../core/crypto/secret-state.ts';
import type { Card } from '../../core/formats/card.ts';
import { cardFromText } from '../../core/formats/card-text.ts';
import { Eraser } from '../../core/messenger/erasure.ts';
import { type Job, type JobResult, resume, type Task } from '../../core/messenger/jobs.ts';
import { Refusal } from '../../core/util/refusal.ts';
import type { Credentials } from '../vault/protection.ts';
import { Vault } from '../vault/vault.ts';
import { Joining } from './joining.ts';
import { Keyring } from './keyring.ts';
import { systemRandom } from './system.ts';
import { CryptoPool, type PoolOptions } from './workers/pool.ts';

export interface OpenProfileOptions extends PoolOptions {
  folder: string;
  credentials: Credentials;
  /** How to make the identity if the vault has none. Without it, such a vault opens as null. */
  create?: { name: string; now: number; onProgress?: (share: number) => void } | undefined;
  emit?: (event: ApiEvent) => void;
}

export class OpenProfile {
  readonly vault: Vault;
  readonly pool: CryptoPool;
  readonly keys: Keyring;
  readonly chat: Chat;
  readonly joining: Joining;
  /** The identity was made by this opening. */
  readonly isNew: boolean;
  readonly #emit: (event: ApiEvent) => void;

  private constructor(
    { vault, pool, keys, isNew }: Pick<OpenProfile, 'vault' | 'pool' | 'keys' | 'isNew'>,
    stored: Stored,
    options: OpenProfileOptions,
  ) {
    this.vault = vault;
    this.pool = pool;
    this.keys = keys;
    this.isNew = isNew;
    this.#emit = options.emit ?? (() => undefined);
    this.chat = new Chat({
      stored,
      records: vault,
      random: systemRandom,
      own: () => keys.card,
      groupKey: (name) => keys.groups.get(name),
    });
    this.joining = new Joining(this.chat, keys);
  }

  static async open(options: OpenProfileOptions): Promise<OpenProfile | null> {
    const { vault, secrets, stored } = await Vault.open(options.folder, options.credentials);
    const pool = new CryptoPool(options);
    let profile: OpenProfile | null = null;
    try {
      const { create } = options;
      const keys = secrets
        ? new Keyring(vault, pool, decodeSecretState(secrets))
        : create && (await Keyring.create(vault, pool, create.name, create.now, create.onProgress));
      profile = keys ? new OpenProfile({ vault, pool, keys, isNew: !secrets }, stored, options) : null;
      // All that can fail here is the write that drops a leftover key, and the next erasure repeats that.
      await profile?.joining.syncKeys().catch(() => undefined);
      return profile;
    } finally {
      if (!profile) await Promise.all([pool.close(), vault.close()]);
    }
  }

  /** Does a job of the messenger's. */
  perform(job: Job): Promise<JobResult> {
    return this.#start(job).then(
      (value) => ({ value }),
      (error: unknown) => ({ error }),
    );
  }

  /** Runs one of the messenger's rules by itself, for a command that has no mesh. */
  async run<Result>(task: Task<Result>): Promise<Result> {
    let step = task.next();
    while (!step.done) step = resume(task, await this.perform(step.value));
    return step.value;
  }

  /** With no neighbours to correct the clock, this erases keys and history by the system time alone. */
  async eraseAlone(system: number, dateConfirmed: boolean): Promise<Eraser> {
    const eraser = new Eraser(this.keys.erasureState);
    // No packet exists for a key made a moment ago, and the mesh may yet turn out to be behind this clock.
    if (!this.isNew) await this.run(eraser.erase({ system, erasure: system }, dateConfirmed));
    this.chat.tick(
      { system, mesh: system, monotonic: 0 },
      { believed: eraser.believed(system), resending: true },
    );
    return eraser;
  }

  /** Stores what has changed, then tells of it. The events go out even if the disk fails: they are still true. */
  async save(): Promise<void> {
    this.joining.review();
    const events = this.chat.views.drainEvents();
    const stored = this.vault.commit().finally(() => events.forEach(this.#emit));
    await Promise.all([stored, this.joining.syncKeys()]);
  }

  /** Someone else's valid card. */
  async readCard(text: string): Promise<Card> {
    const card = cardFromText(text, this.keys.card.fingerprint);
    if (card.fingerprint === this.keys.card.fingerprint) {
      throw new Refusal('ownCard', "That is your own card; add the other person's.");
    }
    await this.pool.run('checkCard', card);
    return card;
  }

  async addContact(text: string): Promise<Output<'addContact'>> {
    const result = this.chat.addContact(await this.readCard(text));
    await this.save();
    return result;
  }

  /** Messages that could not be stored are never sent, so that trying again cannot send them twice. */
  async enqueue(entries: Entry[]): Promise<void> {
    try {
      await this.save();
    } catch (error) {
      for (const entry of entries) this.chat.remove(entry.conversation, (other) => other === entry);
      await this.save().catch(() => undefined);
      throw error;
    }
    for (const entry of entries) this.chat.sending.enqueue(entry);
  }

  /** With `discard`, changes not yet stored are dropped, untold. */
  async close(how: 'save' | 'discard' = 'save'): Promise<void> {
    this.chat.close();
    if (how === 'save') await this.save().catch(() => undefined);
    await this.keys.close();
    await this.vault.close();
  }

  #start({ kind, argument }: Job): Promise<unknown> {
    if (kind === 'eraseBefore') return this.keys.eraseBefore(argument);
    if (kind === 'saveKeys') return this.keys.save(argument);
    if (kind === 'keepGroupKey') return this.joining.keep(argument.name, argument.key);
    return this.pool.run(kind, argument);
  }
}
