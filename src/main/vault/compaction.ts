/**
 * Copies the live records to the journal's other file, under a new key. It goes a stretch at a time, between
 * commits, so that however long the history is, nothing waits for the whole of it.
 */
import { randomBytes } from 'node:crypto';
import { otherSide } from './files.ts';
import { type Changes, JournalFile } from './journal-file.ts';

export const STRETCH_BYTES = 512 * 1024;

export class Compaction {
  readonly copy: JournalFile;
  readonly #source: JournalFile;
  /** Every live record that begins before this offset of the source is in the copy. */
  #copied = 0;

  constructor(source: JournalFile) {
    this.#source = source;
    const side = otherSide(source.extent.side);
    this.copy = new JournalFile(source.folder, { side, length: 0, key: randomBytes(32) });
  }

  get done(): boolean {
    return this.#copied === this.#source.extent.length;
  }

  /** Going twice as far as the source has `grown`, and a stretch more, it overtakes any flood. */
  async advance(grown: number): Promise<void> {
    const { extent, locations } = this.#source;
    const to = Math.min(this.#copied + STRETCH_BYTES + 2 * grown, extent.length);
    // What was deleted or replaced since it was copied is erased in the copy too.
    const changes: Changes = new Map();
    for (const name of this.copy.locations.keys()) {
      const location = locations.get(name);
      if (!location || location.offset >= this.#copied) changes.set(name, null);
    }
    for (const [name, json] of await this.#source.read(this.#copied, to)) changes.set(name, json);
    await this.copy.append(changes);
    await this.copy.eraseReplaced();
    this.#copied = to;
  }
}
