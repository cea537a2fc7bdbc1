/**
 * Pairings and writes to the disk take time, so the messenger only asks for them. A rule that needs one is
 * a generator, which yields the job and is resumed with the answer, as an async function would be.
 */
import type { Plaintext, SealRequest } from '../crypto/engine.ts';
import type { Card } from '../formats/card.ts';
import type { GroupKey } from '../formats/invitation.ts';
import type { Letter, UnverifiedSender } from '../formats/letter.ts';
import type { Post } from '../formats/post.ts';
import { zero } from '../util/bytes.ts';

/** One under way and one behind it. More would only escape the fair queues. */
export const JOBS_PER_WORKER = 2;

/** What a driver must be able to do. It holds the keys; the messenger knows only their epochs. */
export interface Abilities {
  seal(request: SealRequest): Uint8Array;
  dummy(epoch: number): Uint8Array;
  open(packet: Uint8Array): Letter | Post | null;
  /** As `open`, with the groups' keys alone, which takes no pairing. */
  openPost(packet: Uint8Array): Post | null;
  authenticate(letter: { claim: UnverifiedSender; card: Card }): boolean;
  /** Keeps an invitation's key under this name. From then on it is erased along with the others. */
  keepGroupKey(offer: { name: string; key: GroupKey }): void;
  /** In memory. */
  eraseBefore(epoch: number): void;
  /** Replaces the keys on disk with those in memory. */
  saveKeys(lastSeen: number): void;
}

export type JobKind = keyof Abilities;
export type Job = { [Kind in JobKind]: { kind: Kind; argument: Parameters<Abilities[Kind]>[0] } }[JobKind];
export type JobResult = { value: unknown } | { error: unknown };

export type Task<Result = void> = Generator<Job, Result, unknown>;

export function* ask<Kind extends JobKind>(
  kind: Kind,
  argument: Parameters<Abilities[Kind]>[0],
): Task<ReturnType<Abilities[Kind]>> {
  return (yield { kind, argument } as Job) as ReturnType<Abilities[Kind]>;
}

/** The body is zeroed afterwards, since an invitation's key may be in it. */
export function* seal(plaintext: Plaintext, epoch: number): Task<Uint8Array> {
  try {
    return yield* ask('seal', { ...plaintext, epoch });
  } finally {
    zero(plaintext.body);
  }
}

/** Goes on with a task, up to its next job or its end. A job that failed throws where it was asked for. */
export function resume<Result>(task: Task<Result>, result: JobResult): IteratorResult<Job, Result> {
  return 'error' in result ? task.throw(result.error) : task.next(result.value);
}

/** For a driver that answers on the spot. */
export function performAtOnce(abilities: Abilities, { kind, argument }: Job): JobResult {
  try {
    return { value: (abilities[kind] as (argument: unknown) => unknown)(argument) };
  } catch (error) {
    return { error };
  }
}
