/** A run as the window draws it. */
import { type Dot, MAX_WATCHED_USERS, type View } from '../core/api/simulator.ts';
import { Refusal } from '../core/util/refusal.ts';
import type { Run } from './run.ts';

export function viewOf(run: Run): View {
  const figures = run.figures();
  const crowdClock = 1000 * (figures.clockErrorSeconds ?? 0);
  const { message, reachedMs } = run.deliveries.followed ?? {};
  const dots = run.stations
    .filter(({ spot }) => spot.present)
    .map(({ device, spot, relay }): Dot => {
      const part =
        device.index === message?.from ? 'sender' : device.index === message?.to ? 'recipient' : null;
      return {
        x: Math.round(100 * spot.x) / 100,
        y: Math.round(100 * spot.y) / 100,
        role: relay ? 'relay' : device.liar ? 'liar' : 'user',
        offsetMs: Math.round((device.liar?.claim ?? device.clockError) - crowdClock),
        reachedMs: reachedMs?.get(device.index) ?? null,
        ...(part && { part }),
      };
    });
  return { vote: run.scenario.vote, figures, dots, agreement: run.agreement.history };
}

export function checkWatchable({ movement }: Run): void {
  if (movement.spots.length <= MAX_WATCHED_USERS) return;
  throw new Refusal(
    'tooManyToWatch',
    `The window shows at most ${MAX_WATCHED_USERS} people; "fosam sim" runs more.`,
  );
}
