/** An open profile: the vault, the keys and the chat. It knows nothing of the mesh, so one-shot commands use it too. */
import type { ApiEvent, Output } from '../../core/api.ts';
import { Chat } from '../../core/chat/chat.ts';
import type { Entry } from '../../core/chat/history.ts';
import type { Stored } from '../../core/chat/records.ts';
import { decodeSecretState } from '../../core/crypto/secret-state.ts';
import type { Card } from '../../core/formats/card.ts';
import { cardFromText } from '../../core/formats/card-text.ts';
import type { PacketId } from '../../core/mesh/packet-id.ts';
import { Refusal } from '../../core/util/refusal.ts';
import type { Credentials } from '../vault/protection.ts';
import { Vault } from '../vault/vault.ts';
import { Keyring } from './keyring.ts';
import { systemRandom } from './system.ts';
import { CryptoPool, type PoolOptions } from './workers/pool.ts';

export interface OpenProfileOptions extends PoolOptions {
  folder: string;
  credentials: Credentials;
  /** How to make the identity if the vault has none. Without it, such a vault gives no session. */
  create?: { name: string; now: number; onProgress?: (share: number) => void } | undefined;
  emit?: (event: ApiEvent) => void;
  withdraw?: (id: PacketId) => void;
}

export class OpenProfile {
  readonly vault: Vault;
  readonly pool: CryptoPool;
  readonly keys: Keyring;
  readonly chat: Chat;
  /** The identity was made by this session. */
  readonly isNew: boolean;
  readonly #emit: (event: ApiEvent) => void;

  private constructor(
    commandGroups: Pick<OpenProfile, 'vault' | 'pool' | 'keys' | 'isNew'>,
    stored: Stored,
    options: OpenProfileOptions,
  ) {
    this.vault = commandGroups.vault;
    this.pool = commandGroups.pool;
    this.keys = commandGroups.keys;
    this.isNew = commandGroups.isNew;
    this.#emit = options.emit ?? (() => undefined);
    this.chat = new Chat({
      stored,
      records: commandGroups.vault,
      random: systemRandom,
      own: () => this.keys.card,
      groupKey: (group) => this.keys.groupKey(group),
      withdraw: options.withdraw ?? (() => undefined),
    });
  }

  static async open(options: OpenProfileOptions): Promise<OpenProfile | null> {
    const { vault, secrets, stored } = await Vault.open(options.folder, options.credentials);
    const pool = new CryptoPool(options);
    let session: OpenProfile | null = null;
    try {
      const { create } = options;
      const keys = secrets
        ? new Keyring(vault, pool, decodeSecretState(secrets))
        : create && (await Keyring.create(vault, pool, create.name, create.now, create.onProgress));
      session = keys ? new OpenProfile({ vault, pool, keys, isNew: !secrets }, stored, options) : null;
      return session;
    } finally {
      if (!session) await Promise.all([pool.close(), vault.close()]);
    }
  }

  /** Stores what has changed, then tells of it. The news goes out even if the disk fails: it is still true. */
  async save(): Promise<void> {
    const { views } = this.chat;
    const news = views.drainEvents();
    const stored = this.vault.commit().finally(() => news.forEach(this.#emit));
    await Promise.all([stored, this.keys.keepGroups((group) => views.groups.get(group) !== undefined)]);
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
}
