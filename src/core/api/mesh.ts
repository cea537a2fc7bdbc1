/** The node as a member of the mesh: its clock, its neighbours, the packets it holds. */
import { z } from 'zod';
import { radio } from './radio.ts';

export const neighbour = z.object({
  /** Numbers the link within this run; nothing on the wire identifies a neighbour. */
  id: z.number(),
  kind: z.enum(['tcp', 'lan', 'ble', 'virtual']),
  address: z.string(),
  ageMs: z.number(),
  /** Its clock less our mesh clock; null before its first beacon. */
  clockOffsetMs: z.number().nullable(),
  /** `tooFar` is over 10 minutes from this machine's clock; `frozen` does not advance. Neither has a vote. */
  clock: z.enum(['unknown', 'voting', 'tooFar', 'frozen']),
});
export type Neighbour = z.infer<typeof neighbour>;

export const status = z.object({
  /** Mesh time, in milliseconds since 1970: this machine's clock plus `clockOffsetMs`. */
  meshTime: z.number(),
  clockOffsetMs: z.number(),
  epoch: z.number(),
  /** The oldest epoch whose key still exists; on a node without keys, the oldest that it relays. */
  oldestEpoch: z.number(),
  /** The keys of the current epoch were erased while a clock was ahead, so short-lived messages cannot be read. */
  keysAhead: z.boolean(),
  /** How long until they can be read again; 0 unless `keysAhead`. */
  keysAheadMs: z.number(),
  sync: z.enum(['alone', 'syncing', 'inSync']),
  /** Most neighbours, and two at least, are too far off to vote, so this machine's clock is probably wrong. */
  ownClockSuspect: z.boolean(),
  /** The only neighbour's clock less ours, while the two stay apart. Either may be the wrong one. */
  clocksDifferMs: z.number().nullable(),
  packetsHeld: z.number(),
  /** What was discarded since the start, by reason. */
  drops: z.record(z.string(), z.number()),
  neighbours: z.array(neighbour),
  /** What computes the pairings: blst, or mcl-wasm, which is slower and not constant-time. */
  pairing: z.enum(['native', 'wasm']),
  /** Absent on a node that has no radio by design, such as the demo's. */
  radio: radio.optional(),
});
export type Status = z.infer<typeof status>;

export const commands = {
  status: { input: z.object({}), output: status },
};

export const events = {
  /** Once a second, to windows. */
  status: z.object({ status }),
  /** Something that went wrong outside any command, such as a full disk. `keysAhead` has `waitMs`. */
  warning: z.object({ code: z.string(), text: z.string(), waitMs: z.number().optional() }),
};
