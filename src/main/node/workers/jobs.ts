/** The messages between the pool and its workers, and how a worker answers one. */

import type { Engine } from '../../../core/crypto/engine.ts';
import { pinnedCopy, zero } from '../../../core/util/bytes.ts';
import { messageOf, Refusal } from '../../../core/util/refusal.ts';

export type Method = keyof Engine;
export type Argument<Name extends Method> = Parameters<Engine[Name]>[0];
export type Answer<Name extends Method> = ReturnType<Engine[Name]>;

export interface CryptoJob {
  id: number;
  method: Method;
  argument: unknown;
}

export type Report = { id: number } & (
  | { progress: number }
  | { value: unknown }
  /** A refusal has a code; a bug has none. */
  | { error: string; code: string | null }
);

export type SendFn<Message> = (message: Message, transfer: ArrayBuffer[]) => void;

export function perform(engine: Engine, { id, method, argument }: CryptoJob, send: SendFn<Report>): void {
  try {
    const call = engine[method] as (argument: unknown, onProgress: (share: number) => void) => unknown;
    const value = call.call(engine, argument, (progress) => send({ id, progress }, []));
    postCopy({ id, value }, send);
    zeroAll(value);
  } catch (error) {
    send({ id, error: messageOf(error), code: error instanceof Refusal ? error.code : null }, []);
  } finally {
    if (method !== 'setKeys') zeroAll(argument);
  }
}

/** Moves fresh copies of the bytes. Plain cloning would leave them in a buffer that nobody can zero. */
export function postCopy<Message>(message: Message, send: SendFn<Message>): void {
  const transfer: ArrayBuffer[] = [];
  const copy = mapBytes(message, (bytes) => {
    const fresh = pinnedCopy(bytes);
    transfer.push(fresh.buffer);
    return fresh;
  });
  send(copy as Message, transfer);
}

function zeroAll(value: unknown): void {
  mapBytes(value, zero);
}

function mapBytes(value: unknown, change: (bytes: Uint8Array) => unknown): unknown {
  if (value instanceof Uint8Array) return change(value);
  if (Array.isArray(value)) return value.map((item) => mapBytes(item, change));
  if (typeof value !== 'object' || value === null) return value;
  return Object.fromEntries(Object.entries(value).map(([key, field]) => [key, mapBytes(field, change)]));
}
