/** One file of the journal, and where in it each record lies. */
import { rm } from 'node:fs/promises';
import { join } from 'node:path';
import { setImmediate as yieldToEventLoop } from 'node:timers/promises';
import type { Stored } from '../../core/chat/records.ts';
import { JOURNAL_FILES, patchFile, readRange } from './files.ts';
import { decodeEntry, type EntryLocation, encodeEntry, erasureOf, scanJournal } from './journal.ts';
import { createBesideKeyFile, type Extent } from './key-file.ts';

/** The journal is rewritten when its waste passes its live records by this much: a constant cost a record. */
const WASTE_BYTES = 256 * 1024;
/** So many entries are encrypted or decrypted before timers and the secrets get the thread again. */
const ENTRIES_AT_ONCE = 32;

/** JSON by key; null to delete. */
export type Changes = Map<string, string | null>;

export class JournalFile {
  readonly folder: string;
  readonly #path: string;
  #extent: Extent;
  readonly #locations = new Map<string, EntryLocation>();
  #liveBytes = 0;
  #unerased: EntryLocation[] = [];

  constructor(folder: string, extent: Extent) {
    this.folder = folder;
    this.#path = join(folder, JOURNAL_FILES[extent.side]);
    this.#extent = extent;
  }

  get extent(): Extent {
    return this.#extent;
  }

  get locations(): ReadonlyMap<string, EntryLocation> {
    return this.#locations;
  }

  get isWasteful(): boolean {
    return this.#extent.length >= 2 * this.#liveBytes + WASTE_BYTES;
  }

  async load(): Promise<Stored> {
    const { key, length } = this.#extent;
    const stored = new Map<string, unknown>();
    if (length === 0) return stored;
    const bytes = await readRange(this.#path, 0, length);
    const { live, unerased } = scanJournal(key, bytes);
    for (const location of live) {
      const [name, value] = JSON.parse(decodeEntry(key, bytes, location)) as [string, unknown];
      stored.set(name, value);
      this.#relocate(name, location);
      if (stored.size % ENTRIES_AT_ONCE === 0) await yieldToEventLoop();
    }
    this.#unerased = unerased;
    return stored;
  }

  /** The live records that begin in a stretch of the file. */
  async read(from: number, to: number): Promise<Changes> {
    const wanted = [...this.#locations].filter(([, { offset }]) => offset >= from && offset < to);
    const end = wanted.reduce((last, [, { offset, size }]) => Math.max(last, offset + size), from);
    const bytes = await readRange(this.#path, from, end);
    const records: Changes = new Map();
    for (const [name, { offset, size }] of wanted) {
      records.set(name, decodeEntry(this.#extent.key, bytes, { offset: offset - from, size }));
      if (records.size % ENTRIES_AT_ONCE === 0) await yieldToEventLoop();
    }
    return records;
  }

  /** The new entries count only if `makeReal` succeeds; otherwise the next ones overwrite them. */
  async append(changes: Changes, makeReal?: (extent: Extent) => Promise<void>): Promise<void> {
    if (changes.size === 0) return;
    const { side, key, length: start } = this.#extent;
    const entries: Uint8Array[] = [];
    const located = new Map<string, EntryLocation | null>();
    let length = start;
    for (const [name, json] of changes) {
      const entry = encodeEntry(key, length, json, this.#locations.get(name));
      entries.push(entry);
      located.set(name, json === null ? null : { offset: length, size: entry.length });
      length += entry.length;
      if (entries.length % ENTRIES_AT_ONCE === 0) await yieldToEventLoop();
    }
    const bytes = Buffer.concat(entries);
    if (start === 0) await createBesideKeyFile(this.folder, JOURNAL_FILES[side], bytes);
    else await patchFile(this.#path, [{ at: start, bytes }], 'existing');
    await makeReal?.({ side, key, length });
    this.#extent = { side, key, length };
    for (const [name, location] of located) this.#relocate(name, location);
  }

  async eraseReplaced(): Promise<void> {
    if (this.#unerased.length === 0) return;
    await patchFile(this.#path, this.#unerased.map(erasureOf), 'existing');
    this.#unerased = [];
  }

  remove(): Promise<void> {
    return rm(this.#path, { force: true });
  }

  #relocate(name: string, location: EntryLocation | null): void {
    const old = this.#locations.get(name);
    if (old) this.#unerased.push(old);
    this.#liveBytes += (location?.size ?? 0) - (old?.size ?? 0);
    if (location) this.#locations.set(name, location);
    else this.#locations.delete(name);
  }
}
