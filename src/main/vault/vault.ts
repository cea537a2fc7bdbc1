/**
 * Encrypted storage that survives a power cut and can forget.
 *
 * It holds one blob of secrets, replaced whole under a new key each time, and a journal of small records.
 * A change is first written where nothing refers to it, and then made real by overwriting the key file.
 *
 * Strangers can cause writes to the journal, and erasure is a write of the secrets, so each has its own queue.
 * They meet only at the key file, where the secrets wait for one overwrite at most.
 */
import { randomBytes, timingSafeEqual } from 'node:crypto';
import { existsSync } from 'node:fs';
import { join } from 'node:path';
import type { Records, Stored } from '../../core/chat/records.ts';
import { zero } from '../../core/util/bytes.ts';
import { profileLocked, Refusal } from '../../core/util/refusal.ts';
import { Mutex } from '../mutex.ts';
import { box, unbox } from './box.ts';
import { Compaction } from './compaction.ts';
import {
  damaged,
  explainDiskError,
  JOURNAL_FILES,
  KEY_FILE,
  otherSide,
  patchFile,
  readRange,
  SECRETS_BYTES,
  SECRETS_FILES,
  type Side,
} from './files.ts';
import { type Changes, JournalFile } from './journal-file.ts';
import {
  createBesideKeyFile,
  createKeyFile,
  type Extent,
  encodeSlot,
  isDuressKey,
  type KeyFile,
  overwriteKeyFile,
  type Root,
  readKeyFile,
  unwrapRoot,
} from './key-file.ts';
import {
  type Credentials,
  Duress,
  newWrapping,
  type Protection,
  type Wrapping,
  wrappingKey,
  wrongPassphrase,
} from './protection.ts';

export interface Opened {
  vault: Vault;
  /** Null until some have been saved. */
  secrets: Uint8Array | null;
  stored: Stored;
}

export class Vault implements Records {
  readonly #folder: string;
  #wrapping: Wrapping;
  #root: Root;
  #generation: number;
  #stale: Side | null;
  #journal: JournalFile;
  #compaction: Compaction | undefined;
  readonly #staged: Changes = new Map();
  /** The commit that has not begun yet. Everyone who asks meanwhile shares it. */
  #nextCommit: Promise<void> | undefined;
  /** Work that needs several takes them in this order. */
  readonly #queues = { journal: new Mutex(), secrets: new Mutex(), root: new Mutex() };
  #closed = false;

  private constructor(folder: string, wrapping: Wrapping, root: Root, file?: KeyFile) {
    this.#folder = folder;
    this.#wrapping = wrapping;
    this.#root = root;
    this.#generation = file?.slot.generation ?? 0;
    this.#stale = file?.stale ?? null;
    this.#journal = new JournalFile(folder, root.journal);
  }

  /**
   * Opens the vault in `folder`, or creates it. Nothing is written unless all of it has been read. The duress
   * passphrase throws `Duress`, and it is for the caller to wipe.
   */
  static async open(folder: string, credentials: Credentials): Promise<Opened> {
    try {
      const file = await readKeyFile(folder);
      if (!file) return await Vault.#create(folder, credentials);
      const { protection } = file.slot;
      const key = await wrappingKey(protection, credentials);
      const root = unwrapRoot(file.slot, key);
      if (root) return await new Vault(folder, { protection, key }, root, file).#load();
      if (protection.kind !== 'passphrase') throw damaged('its key does not open it');
      throw isDuressKey(file.slot, key) ? new Duress({ protection, key }) : wrongPassphrase();
    } catch (error) {
      throw explainDiskError(error, folder);
    }
  }

  static async #create(folder: string, credentials: Credentials): Promise<Opened> {
    if ([...SECRETS_FILES, ...JOURNAL_FILES].some((name) => existsSync(join(folder, name)))) {
      throw damaged(`${KEY_FILE} is missing; "fosam wipe --yes" clears what is left`);
    }
    const wrapping = await newWrapping(credentials);
    const empty = (): Extent => ({ side: 0, length: 0, key: randomBytes(32) });
    const root = { secrets: empty(), journal: empty(), duressKey: randomBytes(32) };
    await createKeyFile(folder, encodeSlot(0, wrapping, root));
    return { vault: new Vault(folder, wrapping, root), secrets: null, stored: new Map() };
  }

  get protection(): Protection['kind'] {
    return this.#wrapping.protection.kind;
  }

  put(key: string, value: unknown): void {
    this.#staged.set(key, JSON.stringify([key, value]));
  }

  delete(key: string): void {
    this.#staged.set(key, null);
  }

  /** Stores all that was put or deleted, or none of it. After a failure it is tried again with the next. */
  commit(): Promise<void> {
    if (this.#closed) return Promise.reject(profileLocked());
    this.#nextCommit ??= this.#inTurn('journal', async () => {
      this.#nextCommit = undefined;
      await this.#mendRoot();
      const written = await this.#appendStaged();
      // Compaction only reclaims space. If there is no room for it, the commit has still succeeded.
      if (!this.#closed) await this.#compactFurther(written).catch(() => this.#dropCompaction());
    });
    return this.#nextCommit;
  }

  /** Replaces the secrets, and zeroes the argument. When this returns, the old ones cannot be read. */
  saveSecrets(secrets: Uint8Array): Promise<void> {
    return this.#inTurn('secrets', async () => {
      await this.#switchTo({ secrets: await this.#writeSecrets(secrets) });
    }).finally(() => zero(secrets));
  }

  /** For a screen lock: returns or throws as `open` would, at the same cost, and waits for no write. */
  async verify(passphrase: string): Promise<void> {
    const wrapping = await this.#stretch(passphrase);
    if (timingSafeEqual(wrapping.key, this.#root.duressKey)) throw new Duress(wrapping);
    const isRight = timingSafeEqual(wrapping.key, this.#wrapping.key);
    zero(wrapping.key);
    if (!isRight) throw wrongPassphrase();
  }

  /** Null removes it. Nothing, here or on the disk, can say whether there is one. */
  setDuress(current: string, passphrase: string | null): Promise<void> {
    return this.#inTurn('journal', async () => {
      await this.verify(current).catch(asWrongPassphrase);
      const duressKey = passphrase === null ? randomBytes(32) : (await this.#stretch(passphrase)).key;
      refuseSame(duressKey, this.#wrapping.key);
      await this.#switchTo({ duressKey });
    });
  }

  /**
   * Re-encrypts everything under new keys, since the old key file may linger on the disk. A new passphrase keeps
   * the old one's salt, and so the duress passphrase; removing the one removes the other.
   */
  reprotect(current: string | undefined, next: Credentials): Promise<void> {
    return this.#inTurn('journal', async () => {
      const hadPassphrase = this.protection === 'passphrase';
      if (hadPassphrase) await this.verify(current ?? '').catch(asWrongPassphrase);
      const changed = hadPassphrase && next.passphrase ? await this.#stretch(next.passphrase) : undefined;
      const wrapping = changed ?? (await newWrapping(next));
      const duressKey = changed ? this.#root.duressKey : randomBytes(32);
      refuseSame(duressKey, wrapping.key);
      await this.#mendRoot();
      this.#dropCompaction();
      const compaction = new Compaction(this.#journal);
      while (!compaction.done) {
        // A lock does not wait for the whole history to be copied.
        if (this.#closed) throw profileLocked();
        await compaction.advance(0);
      }
      await this.#queues.secrets.run(async () => {
        const secrets = await this.#readSecrets();
        const rewritten = secrets && {
          secrets: await this.#writeSecrets(secrets).finally(() => zero(secrets)),
        };
        await this.#switchTo({ ...rewritten, journal: compaction.copy.extent, duressKey }, wrapping);
      });
      await this.#replaceJournal(compaction.copy);
    });
  }

  /** Waits for the writes already asked for, which are two commits at most, and forgets the keys. */
  async close(): Promise<void> {
    this.#closed = true;
    await this.#queues.journal.idle();
    await this.#queues.secrets.idle();
    this.#staged.clear();
    this.#dropCompaction();
    zero(...keysOf(this.#root, this.#wrapping));
  }

  async #stretch(passphrase: string): Promise<Wrapping> {
    const { protection } = this.#wrapping;
    if (protection.kind !== 'passphrase') throw new Refusal('noPassphrase', 'Set a passphrase first.');
    if (!passphrase) throw wrongPassphrase();
    const key = await wrappingKey(protection, { passphrase });
    if (!this.#closed) return { protection, key };
    zero(key);
    throw profileLocked();
  }

  #inTurn(queue: 'journal' | 'secrets', work: () => Promise<void>): Promise<void> {
    if (this.#closed) return Promise.reject(profileLocked());
    return this.#queues[queue].run(work).catch((error: unknown) => {
      throw explainDiskError(error, this.#folder);
    });
  }

  async #load(): Promise<Opened> {
    const secrets = await this.#readSecrets();
    const stored = await this.#journal.load();
    // Finishes an erasure that a crash interrupted.
    await this.commit();
    return { vault: this, secrets, stored };
  }

  async #readSecrets(): Promise<Uint8Array | null> {
    const { side, length, key } = this.#root.secrets;
    if (length === 0) return null;
    const secrets = unbox(key, await readRange(join(this.#folder, SECRETS_FILES[side]), 0, length));
    if (!secrets) throw damaged('its keys are unreadable');
    return secrets;
  }

  async #writeSecrets(secrets: Uint8Array): Promise<Extent> {
    await this.#mendRoot();
    for (const name of SECRETS_FILES) {
      if (this.#root.secrets.length > 0 && existsSync(join(this.#folder, name))) continue;
      await createBesideKeyFile(this.#folder, name, new Uint8Array(SECRETS_BYTES));
    }
    const key = randomBytes(32);
    const bytes = box(key, secrets);
    const side = otherSide(this.#root.secrets.side);
    await patchFile(join(this.#folder, SECRETS_FILES[side]), [{ at: 0, bytes }], 'existing');
    return { side, length: bytes.length, key };
  }

  /** Returns how many bytes that took. */
  async #appendStaged(): Promise<number> {
    const journal = this.#journal;
    const { length } = journal.extent;
    // Even while the disk fails, a record that came and went must leave nothing here.
    for (const [name, json] of this.#staged) {
      if (json === null && !journal.locations.has(name)) this.#staged.delete(name);
    }
    const changes = new Map(this.#staged);
    await journal.append(changes, (extent) => this.#switchTo({ journal: extent }));
    for (const [name, json] of changes) if (this.#staged.get(name) === json) this.#staged.delete(name);
    await journal.eraseReplaced();
    return journal.extent.length - length;
  }

  async #compactFurther(written: number): Promise<void> {
    if (this.#journal.isWasteful) this.#compaction ??= new Compaction(this.#journal);
    const compaction = this.#compaction;
    await compaction?.advance(written);
    if (!compaction?.done) return;
    await this.#switchTo({ journal: compaction.copy.extent });
    this.#compaction = undefined;
    await this.#replaceJournal(compaction.copy);
  }

  #dropCompaction(): void {
    if (this.#compaction) zero(this.#compaction.copy.extent.key);
    this.#compaction = undefined;
  }

  #replaceJournal(next: JournalFile): Promise<void> {
    const old = this.#journal;
    this.#journal = next;
    return old.remove();
  }

  /** After a failed switch, a spare file may be overwritten only once neither copy of the root points to it. */
  async #mendRoot(): Promise<void> {
    if (this.#stale !== null) await this.#switchTo({});
  }

  #switchTo(change: Partial<Root>, rewrapped?: Wrapping): Promise<void> {
    return this.#queues.root.run(async () => {
      const [root, wrapping] = [{ ...this.#root, ...change }, rewrapped ?? this.#wrapping];
      const slot = encodeSlot(++this.#generation, wrapping, root);
      let touched = this.#stale ?? 0;
      try {
        await overwriteKeyFile(this.#folder, slot, touched, (side) => {
          touched = side;
        });
      } catch (error) {
        this.#stale = touched;
        throw error;
      }
      const kept = keysOf(root, wrapping);
      zero(...keysOf(this.#root, this.#wrapping).filter((key) => !kept.includes(key)));
      this.#stale = null;
      this.#root = root;
      this.#wrapping = wrapping;
    });
  }
}

function keysOf({ secrets, journal, duressKey }: Root, { key }: Wrapping): Uint8Array[] {
  return [secrets.key, journal.key, duressKey, key];
}

/** The duress passphrase acts at a lock, and nowhere else. */
function asWrongPassphrase(error: unknown): never {
  throw error instanceof Duress ? wrongPassphrase() : error;
}

function refuseSame(duressKey: Uint8Array, key: Uint8Array): void {
  if (!timingSafeEqual(duressKey, key)) return;
  throw new Refusal('samePassphrase', 'The passphrase and the duress passphrase must differ.');
}
