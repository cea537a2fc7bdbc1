/** How the chat is stored: small JSON records under keys, so that saving one never rewrites the rest. */
import type { z } from 'zod';
import { Refusal } from '../util/refusal.ts';

export interface Records {
  put(key: string, value: unknown): void;
  delete(key: string): void;
}

/** What a vault held when it was opened. */
export type Stored = ReadonlyMap<string, unknown>;

/** The records whose keys start with `prefix`. */
export function readAll<Schema extends z.ZodType>(
  stored: Stored,
  prefix: string,
  schema: Schema,
): z.output<Schema>[] {
  return [...stored]
    .filter(([key]) => key.startsWith(prefix))
    .map(([, value]) => {
      const parsed = schema.safeParse(value);
      if (parsed.success) return parsed.data;
      throw new Refusal('vaultDamaged', 'The vault holds a record that this version of FoSAM cannot read.');
    });
}
