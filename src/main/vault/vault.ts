/**
 * Encrypted storage that survives a power cut and can forget.
 *
 * It holds one blob of secrets, replaced whole under a new key each time, and a journal of small records.
 * A change is first written where nothing refers to it, and then made real by overwriting the key file.
 */
import { randomBytes } from 'node:crypto';
import { existsSync } from 'node:fs';
import { readFile, rm } from 'node:fs/promises';
import { join } from 'node:path';
import { setImmediate as yieldToEventLoop } from 'node:timers/promises';
import type { Records, Stored } from '../../core/chat/records.ts';
import { equalBytes, zero } from '../../core/util/bytes.ts';
import { profileLocked } from '../../core/util/refusal.ts';
import { Mutex } from '../mutex.ts';
import { box, unbox } from './box.ts';
import {
  damaged,
  explainDiskError,
  JOURNAL_FILES,
  KEY_FILE,
  otherSide,
  patchFile,
  SECRETS_FILES,
  type Side,
  syncFolder,
} from './files.ts';
import { decodeEntry, type EntryLocation, encodeEntry, erasureOf, scanJournal } from './journal.ts';
import {
  createKeyFile,
  type Extent,
  encodeSlot,
  type KeyFile,
  overwriteKeyFile,
  type Root,
  readKeyFile,
  unwrapRoot,
} from './key-file.ts';
import {
  type Credentials,
  newWrapping,
  type Protection,
  type Wrapping,
  wrappingKey,
  wrongPassphrase,
} from './protection.ts';

/** Both files of secrets are this large from the start, so that erasure goes on when the disk is full. */
const SECRETS_BYTES = 232 * 1024;
/** The journal is rewritten when its waste passes its live records by this much: a constant cost a record. */
const WASTE_BYTES = 256 * 1024;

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
  #locations = new Map<string, EntryLocation>();
  #liveBytes = 0;
  #unerased: EntryLocation[] = [];
  /** JSON by key; null to delete. */
  readonly #staged = new Map<string, string | null>();
  readonly #mutex = new Mutex();
  #closed = false;

  private constructor(folder: string, wrapping: Wrapping, root: Root, file?: KeyFile) {
    this.#folder = folder;
    this.#wrapping = wrapping;
    this.#root = root;
    this.#generation = file?.slot.generation ?? 0;
    this.#stale = file?.stale ?? null;
  }

  /** Opens the vault in `folder`, or creates it. Nothing is written unless all of it has been read. */
  static async open(folder: string, credentials: Credentials): Promise<Opened> {
    try {
      const file = await readKeyFile(folder);
      if (!file) return await Vault.#create(folder, credentials);
      const { protection } = file.slot;
      const key = await wrappingKey(protection, credentials);
      const root = unwrapRoot(file.slot, key);
      if (root) return await new Vault(folder, { protection, key }, root, file).#load();
      throw protection.kind === 'passphrase' ? wrongPassphrase() : damaged('its key does not open it');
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
    const root = { secrets: empty(), journal: empty() };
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
    return this.#exclusively(async () => {
      await this.#append();
      await this.#eraseReplaced();
      if (this.#root.journal.length < 2 * this.#liveBytes + WASTE_BYTES) return;
      // Compaction only reclaims space. If there is no room for it, the commit has still succeeded.
      await this.#rewriteJournal(this.#root.secrets, this.#wrapping).catch(() => undefined);
    });
  }

  /** Replaces the secrets, and zeroes the argument. When this returns, the old ones cannot be read. */
  saveSecrets(secrets: Uint8Array): Promise<void> {
    return this.#exclusively(async () => {
      await this.#switchTo({ ...this.#root, secrets: await this.#writeSecrets(secrets) }, this.#wrapping);
    }).finally(() => zero(secrets));
  }

  /** Re-encrypts everything under new keys, since the old key file may linger on the disk. */
  reprotect(current: string | undefined, next: Credentials): Promise<void> {
    return this.#exclusively(async () => {
      const { protection, key } = this.#wrapping;
      if (protection.kind === 'passphrase') {
        if (!current || !equalBytes(await wrappingKey(protection, { passphrase: current }), key))
          throw wrongPassphrase();
      }
      const wrapping = await newWrapping(next);
      const secrets = await this.#readSecrets();
      const extent = secrets
        ? await this.#writeSecrets(secrets).finally(() => zero(secrets))
        : this.#root.secrets;
      await this.#rewriteJournal(extent, wrapping);
    });
  }

  /** Waits for writes under way, and forgets the keys. */
  async close(): Promise<void> {
    this.#closed = true;
    await this.#mutex.idle();
    this.#staged.clear();
    zero(this.#wrapping.key, this.#root.secrets.key, this.#root.journal.key);
  }

  #exclusively(work: () => Promise<void>): Promise<void> {
    if (this.#closed) return Promise.reject(profileLocked());
    const turn = this.#mutex.run(async () => {
      // The spare files may be overwritten only once neither copy of the root points to them.
      if (this.#stale !== null) await this.#switchTo(this.#root, this.#wrapping);
      await work();
    });
    return turn.catch((error: unknown) => {
      throw explainDiskError(error, this.#folder);
    });
  }

  async #load(): Promise<Opened> {
    const secrets = await this.#readSecrets();
    const journal = await this.#read(JOURNAL_FILES, this.#root.journal);
    const { live, unerased } = scanJournal(this.#root.journal.key, journal);
    const stored = new Map<string, unknown>();
    for (const location of live) {
      const [key, value] = JSON.parse(decodeEntry(this.#root.journal.key, journal, location)) as [
        string,
        unknown,
      ];
      stored.set(key, value);
      this.#locations.set(key, location);
      this.#liveBytes += location.size;
      if (stored.size % 256 === 0) await yieldToEventLoop();
    }
    this.#unerased = unerased;
    // Finishes an erasure that a crash interrupted.
    await this.commit();
    return { vault: this, secrets, stored };
  }

  async #read(names: readonly [string, string], { side, length }: Extent): Promise<Uint8Array> {
    if (length === 0) return new Uint8Array();
    const bytes = await readFile(join(this.#folder, names[side]));
    if (bytes.length < length) throw damaged(`${names[side]} is truncated`);
    return bytes.subarray(0, length);
  }

  async #readSecrets(): Promise<Uint8Array | null> {
    if (this.#root.secrets.length === 0) return null;
    const secrets = unbox(this.#root.secrets.key, await this.#read(SECRETS_FILES, this.#root.secrets));
    if (!secrets) throw damaged('its keys are unreadable');
    return secrets;
  }

  async #writeSecrets(secrets: Uint8Array): Promise<Extent> {
    for (const name of SECRETS_FILES) {
      if (this.#root.secrets.length > 0 && existsSync(join(this.#folder, name))) continue;
      await patchFile(join(this.#folder, name), [{ at: 0, bytes: new Uint8Array(SECRETS_BYTES) }], 'create');
      await syncFolder(this.#folder);
    }
    const key = randomBytes(32);
    const bytes = box(key, secrets);
    const side = otherSide(this.#root.secrets.side);
    await patchFile(join(this.#folder, SECRETS_FILES[side]), [{ at: 0, bytes }], 'existing');
    return { side, length: bytes.length, key };
  }

  async #append(): Promise<void> {
    const changes = [...this.#staged];
    const { side, key, length: start } = this.#root.journal;
    const entries: Uint8Array[] = [];
    const located = new Map<string, EntryLocation | null>();
    let length = start;
    for (const [name, json] of changes) {
      if (json === null && !this.#locations.has(name)) continue;
      const entry = encodeEntry(key, length, json, this.#locations.get(name));
      entries.push(entry);
      located.set(name, json === null ? null : { offset: length, size: entry.length });
      length += entry.length;
      if (entries.length % 256 === 0) await yieldToEventLoop();
    }
    if (length > start) {
      await this.#writeJournal(side, start, entries);
      await this.#switchTo({ ...this.#root, journal: { side, key, length } }, this.#wrapping);
    }
    for (const [name, location] of located) this.#replace(name, location);
    for (const [name, json] of changes) if (this.#staged.get(name) === json) this.#staged.delete(name);
  }

  #replace(name: string, location: EntryLocation | null): void {
    const old = this.#locations.get(name);
    if (old) this.#unerased.push(old);
    this.#liveBytes += (location?.size ?? 0) - (old?.size ?? 0);
    if (location) this.#locations.set(name, location);
    else this.#locations.delete(name);
  }

  async #eraseReplaced(): Promise<void> {
    if (this.#unerased.length === 0) return;
    const path = join(this.#folder, JOURNAL_FILES[this.#root.journal.side]);
    await patchFile(path, this.#unerased.map(erasureOf), 'existing');
    this.#unerased = [];
  }

  /** Copies the live records to the other file under a new key, and switches to that and to `secrets`. */
  async #rewriteJournal(secrets: Extent, wrapping: Wrapping): Promise<void> {
    const old = this.#root.journal;
    const journal = await this.#read(JOURNAL_FILES, old);
    const next: Extent = { side: otherSide(old.side), length: 0, key: randomBytes(32) };
    const locations = new Map<string, EntryLocation>();
    const entries: Uint8Array[] = [];
    for (const [name, location] of this.#locations) {
      entries.push(encodeEntry(next.key, next.length, decodeEntry(old.key, journal, location)));
      locations.set(name, { offset: next.length, size: location.size });
      next.length += location.size;
      if (entries.length % 256 === 0) await yieldToEventLoop();
    }
    await this.#writeJournal(next.side, 0, entries);
    await this.#switchTo({ secrets, journal: next }, wrapping);
    this.#locations = locations;
    this.#unerased = [];
    await rm(join(this.#folder, JOURNAL_FILES[old.side]), { force: true });
  }

  async #writeJournal(side: Side, at: number, entries: Uint8Array[]): Promise<void> {
    const patch = { at, bytes: Buffer.concat(entries) };
    await patchFile(join(this.#folder, JOURNAL_FILES[side]), [patch], at === 0 ? 'create' : 'existing');
    if (at === 0) await syncFolder(this.#folder);
  }

  async #switchTo(root: Root, wrapping: Wrapping): Promise<void> {
    const slot = encodeSlot(++this.#generation, wrapping, root);
    await overwriteKeyFile(this.#folder, slot, this.#stale ?? 0, (side) => {
      this.#stale = side;
    });
    const kept = [root.secrets.key, root.journal.key, wrapping.key];
    zero(
      ...[this.#root.secrets.key, this.#root.journal.key, this.#wrapping.key].filter(
        (key) => !kept.includes(key),
      ),
    );
    this.#stale = null;
    this.#root = root;
    this.#wrapping = wrapping;
  }
}
