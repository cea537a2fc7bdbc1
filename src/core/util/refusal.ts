/**
 * Something the program declines to do, as opposed to a bug. The message is one sentence for a person
 * and never quotes a text, a name or a key. The code lets a program, or a translation, tell causes apart.
 */
export class Refusal extends Error {
  readonly code: string;

  constructor(code: string, message: string) {
    super(message);
    this.code = code;
  }
}

export function profileLocked(): Refusal {
  return new Refusal('locked', 'The profile is locked.');
}

export function messageOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}
