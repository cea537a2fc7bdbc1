/** Virtual time, in whole milliseconds. Work that is due at the same moment runs in the order it was added. */

export type Work = () => void;

/** A wheel with a slot for each millisecond makes adding work cost the same however much is waiting. */
const SLOTS = 2 ** 13;

export class EventQueue {
  readonly #slots: (Work[] | undefined)[] = new Array(SLOTS).fill(undefined);
  #now = 0;
  #slot = 0;

  get now(): number {
    return this.#now;
  }

  at(time: number, work: Work): void {
    const wait = Math.max(Math.ceil(time - this.#now), 0);
    if (wait < SLOTS) this.#add(wait, work);
    else this.#addNextTurn(time, work);
  }

  /** Does everything that is due before `end`. */
  runUntil(end: number): void {
    for (; this.#now < end; this.#now++, this.#slot = (this.#slot + 1) % SLOTS) {
      const due = this.#slots[this.#slot];
      if (!due) continue;
      for (const work of due) work();
      this.#slots[this.#slot] = undefined;
    }
  }

  #add(wait: number, work: Work): void {
    const slot = (this.#slot + wait) & (SLOTS - 1);
    const due = this.#slots[slot];
    if (due) due.push(work);
    else this.#slots[slot] = [work];
  }

  #addNextTurn(time: number, work: Work): void {
    this.#add(SLOTS - 1, () => this.at(time, work));
  }
}
