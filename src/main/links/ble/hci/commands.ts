/** Commands go to the controller one at a time, and each answer to whoever asked. */
import { EVENT } from './packets.ts';

const ANSWER_MS = 10_000;

interface Waiting {
  packet: Buffer;
  onAnswer(answer: Buffer): void;
}

export class CommandQueue {
  readonly #write: (packet: Buffer) => void;
  readonly #onSilence: () => void;
  readonly #waiting: Waiting[] = [];
  #current: Waiting | undefined;
  #controllerHasRoom = true;
  #timer: NodeJS.Timeout | undefined;

  constructor(write: (packet: Buffer) => void, onSilence: () => void) {
    this.#write = write;
    this.#onSilence = onSilence;
  }

  submit(packet: Buffer, onAnswer: Waiting['onAnswer']): void {
    this.#waiting.push({ packet, onAnswer });
    this.#advance();
  }

  /** Takes a Command Complete or a Command Status. */
  answer(event: Buffer): void {
    const at = event[1] === EVENT.commandComplete ? 3 : 4;
    this.#controllerHasRoom = event.readUInt8(at) > 0;
    const asked = this.#current;
    if (asked?.packet.readUInt16LE(1) === event.readUInt16LE(at + 1)) {
      this.#current = undefined;
      asked.onAnswer(event);
    }
    this.#advance();
  }

  #advance(): void {
    // Without room the timer of the last command runs on, and catches a controller that never makes any.
    if (this.#current || !this.#controllerHasRoom) return;
    clearTimeout(this.#timer);
    this.#current = this.#waiting.shift();
    if (!this.#current) return;
    this.#timer = setTimeout(this.#onSilence, ANSWER_MS);
    this.#write(this.#current.packet);
  }
}
