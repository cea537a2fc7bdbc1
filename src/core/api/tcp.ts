/** Links over TCP, to and from addresses that the user gives. */
import { z } from 'zod';

export const tcp = z.object({
  /** HOST:PORT on which other nodes can reach this one, or null. */
  listen: z.string().nullable(),
  /** Why the remembered address could not be used at start. */
  listenError: z.string().nullable(),
  /** This machine's own addresses for that port, to read out to someone. */
  reachableAt: z.array(z.string()),
  peers: z.array(
    z.object({
      address: z.string(),
      state: z.enum(['connecting', 'connected', 'retrying']),
      /** Why the last attempt failed. */
      error: z.string().nullable(),
    }),
  ),
});
export type Tcp = z.infer<typeof tcp>;

export const commands = {
  tcp: { input: z.object({}), output: tcp },
  /** Dials HOST:PORT, and again whenever the link drops. Remembered across restarts. */
  connect: { input: z.object({ address: z.string() }), output: tcp },
  disconnect: { input: z.object({ address: z.string() }), output: tcp },
  /** Accepts links on HOST:PORT, or stops with null. Remembered across restarts. */
  listen: { input: z.object({ address: z.string().nullable() }), output: tcp },
};

export const events = {
  tcp: z.object({ tcp }),
};
