/** An open profile: the vault, the keys and the chat. It knows nothing of the mesh, so one-shot commands use it too. */
import type { Message } from '../../core/api/chat.ts';
import type { ApiEvent, Arguments, Output } from '../../core/api.ts';
import { Chat, type Moment } from '../../core/chat/chat.ts';
import { type Content, decodeContent } from '../../core/chat/content.ts';
import { asMessage } from '../../core/chat/history.ts';
import type { Stored } from '../../core/chat/records.ts';
import type { Card } from '../../core/crypto/card.ts';
import { cardFromText } from '../../core/crypto/card-text.ts';
import { decodeIdentity } from '../../core/crypto/identity.ts';
import type { PacketId } from '../../core/mesh/packet-id.ts';
import { Refusal } from '../../core/refusal.ts';
import type { Credentials } from '../vault/protection.ts';
import { Vault } from '../vault/vault.ts';
import { CryptoPool, type PoolOptions } from './crypto/pool.ts';
import { Keyholder } from './keyholder.ts';
import { systemRandom } from './system.ts';

export interface SessionOptions extends PoolOptions {
  folder: string;
  credentials: Credentials;
  /** How to make the identity if the vault has none. Without it, such a vault gives no session. */
  create?: { name: string; now: number; onProgress?: (share: number) => void } | undefined;
  emit?: (event: ApiEvent) => void;
  withdraw?: (id: PacketId) => void;
}

export interface Opening {
  /** Null if the author is anonymous, or is someone whose card we do not have. */
  author: Card | null;
  content: Content;
}

export class Session {
  readonly vault: Vault;
  readonly pool: CryptoPool;
  readonly keys: Keyholder;
  readonly chat: Chat;
  /** The identity was made by this session. */
  readonly isNew: boolean;
  readonly #emit: (event: ApiEvent) => void;
  /** News waits here until the change that it reports is on disk. */
  #news: ApiEvent[] = [];

  private constructor(
    parts: Pick<Session, 'vault' | 'pool' | 'keys' | 'isNew'>,
    stored: Stored,
    options: SessionOptions,
  ) {
    this.vault = parts.vault;
    this.pool = parts.pool;
    this.keys = parts.keys;
    this.isNew = parts.isNew;
    this.#emit = options.emit ?? (() => undefined);
    this.chat = new Chat({
      stored,
      records: parts.vault,
      random: systemRandom,
      emit: (event) => this.#news.push(event),
      withdraw: options.withdraw ?? (() => undefined),
    });
  }

  static async open(options: SessionOptions): Promise<Session | null> {
    const { vault, secrets, stored } = await Vault.open(options.folder, options.credentials);
    const pool = new CryptoPool(options);
    let session: Session | null = null;
    try {
      const { create } = options;
      const keys = secrets
        ? new Keyholder(vault, pool, decodeIdentity(secrets))
        : create && (await Keyholder.create(vault, pool, create.name, create.now, create.onProgress));
      session = keys ? new Session({ vault, pool, keys, isNew: !secrets }, stored, options) : null;
      return session;
    } finally {
      if (!session) await Promise.all([pool.close(), vault.close()]);
    }
  }

  /** Stores what has changed, then tells of it. The news goes out even if the disk fails: it is still true. */
  async save(): Promise<void> {
    const news = this.#news;
    this.#news = [];
    await this.vault.commit().finally(() => news.forEach(this.#emit));
  }

  async addContact(text: string): Promise<Output<'addContact'>> {
    const card = cardFromText(text, this.keys.card.fingerprint);
    if (card.fingerprint === this.keys.card.fingerprint) {
      throw new Refusal('ownCard', "That is your own card; add the other person's.");
    }
    await this.pool.run('checkCard', card);
    const result = this.chat.addContact(card);
    await this.save();
    return result;
  }

  /** A message that could not be stored is never sent, so that trying again cannot send it twice. */
  async send(request: Arguments<'send'>, now: Moment): Promise<Message> {
    const entry = this.chat.write(request, this.keys.card, now);
    try {
      await this.save();
    } catch (error) {
      this.chat.remove(entry.conversation, (other) => other === entry);
      await this.save().catch(() => undefined);
      throw error;
    }
    this.chat.outbox.add(entry);
    return asMessage(entry);
  }

  /** Null if the packet is not ours, or holds a kind of letter that this version does not know. */
  async openPacket(packet: Uint8Array): Promise<Opening | null> {
    const letter = await this.pool.run('open', packet);
    const content = letter && decodeContent(letter.body);
    if (!letter || !content) return null;
    const { claim } = letter;
    const author = claim && (claim.card ?? this.chat.contacts.get(claim.fingerprint)?.card);
    if (!claim || !author) return { author: null, content };
    if (await this.pool.run('authenticate', { claim, card: author })) return { author, content };
    throw new Refusal('forgedSender', 'The packet was not written by the sender that it names.');
  }

  /** With `discard`, changes not yet stored are dropped, untold. */
  async close(how: 'save' | 'discard' = 'save'): Promise<void> {
    this.chat.close();
    if (how === 'save') await this.save().catch(() => undefined);
    await this.keys.close();
    await this.vault.close();
  }
}
