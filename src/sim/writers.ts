/** The paper's traffic: after a random delay, each user writes at a steady interval, to anyone present. */
import type { Scenario } from '../core/api/simulator.ts';
import type { Uniform } from '../core/util/random.ts';
import type { EventQueue } from './event-queue.ts';
import type { Movement, Spot } from './movement/movement.ts';
import type { Message, Person } from './person.ts';
import { stream } from './prng.ts';

interface Writer {
  person: Person;
  spot: Spot;
  nextAt: number;
}

export class Writers {
  readonly #writers: Writer[];
  readonly #queue: EventQueue;
  readonly #intervalMs: number;
  readonly #until: number;
  readonly #uniform: Uniform;
  readonly #onWritten: (message: Message) => void;
  #written = 0;

  constructor(
    people: Person[],
    { spots, duration }: Movement,
    queue: EventQueue,
    { interval, seed, leadIn, tail }: Scenario,
    onWritten: (message: Message) => void,
  ) {
    this.#queue = queue;
    this.#intervalMs = 1000 * interval;
    this.#until = 1000 * (duration - tail);
    this.#uniform = stream(seed, 'messages');
    this.#onWritten = onWritten;
    this.#writers = people.map((person) => ({
      person,
      spot: spots[person.device.index] as Spot,
      nextAt: 1000 * leadIn + this.#uniform() * this.#intervalMs,
    }));
  }

  /** Call once a second. */
  tick(): void {
    const present = this.#writers.filter(({ spot }) => spot.present);
    for (const writer of this.#writers) {
      for (; writer.nextAt < this.#queue.now + 1000; writer.nextAt += this.#intervalMs) {
        if (writer.spot.present && present.length > 1 && writer.nextAt < this.#until)
          this.#plan(writer, present);
      }
    }
  }

  #plan(writer: Writer, present: Writer[]): void {
    // Drawing from all but the last, and letting the last stand in for the writer, favours nobody.
    const drawn = present[Math.floor(this.#uniform() * (present.length - 1))];
    const recipient = (drawn === writer ? present.at(-1) : drawn) as Writer;
    const message = {
      number: this.#written++,
      from: writer.person.device.index,
      to: recipient.person.device.index,
      writtenAt: Math.floor(writer.nextAt),
    };
    this.#queue.at(message.writtenAt, () => {
      this.#onWritten(message);
      writer.person.write(recipient.person, message);
    });
  }
}
