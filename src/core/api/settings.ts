/** Preferences. They are stored in clear, so nothing secret belongs here. */
import { z } from 'zod';

const fields = z.object({
  theme: z.enum(['system', 'light', 'dark']),
  voteRule: z.enum(['median', 'paper']),
  storeMiB: z.int().min(1).max(4096),
  listen: z.string().nullable(),
  peers: z.array(z.string()),
});
export const settings = fields;
export type Settings = z.infer<typeof settings>;

export const DEFAULT_SETTINGS: Settings = {
  theme: 'system',
  voteRule: 'median',
  storeMiB: 64,
  listen: null,
  peers: [],
};

export const commands = {
  settings: { input: z.object({}), output: settings },
  /** Changes the settings that are given. */
  configure: { input: fields.omit({ listen: true, peers: true }).partial(), output: settings },
};

export const events = {
  settings: z.object({ settings }),
};
