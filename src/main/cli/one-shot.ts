/** Opens the profile for a single command. With no neighbours to correct the clock, it erases at once. */
import type { Command } from 'commander';
import { Refusal } from '../../core/refusal.ts';
import { Session } from '../service/session.ts';
import { systemClock } from '../service/system.ts';
import { lockProfile } from '../vault/profile-lock.ts';
import { type Common, commonOptions } from './options.ts';
import { printError } from './output.ts';

export async function withSession<Result>(
  command: Command,
  work: (session: Session, now: number, common: Common) => Promise<Result>,
  nameIfNew = '',
): Promise<Result> {
  const common = commonOptions(command);
  const clock = systemClock(common.clockSkewMs);
  const lock = lockProfile(common.profile);
  let session: Session | null = null;
  try {
    session = await Session.open({
      folder: common.profile,
      credentials: { passphrase: common.passphrase },
      create: { name: nameIfNew, now: clock().system },
    });
    if (!session) throw new Refusal('noIdentity', 'This profile has no identity yet.');
    const now = clock().system;
    // No packet exists for a key made a moment ago, and the mesh may yet turn out to be behind this clock.
    if (!session.isNew) await session.keys.erase({ system: now, erasure: now }, false);
    session.chat.tick({ ...clock(), mesh: now });
    if (session.keys.dateInDoubt) {
      printError(
        'The clock is over 48 hours past this profile\'s last use; if the date is right, run "fosam confirm-date".',
      );
    }
    return await work(session, now, common);
  } finally {
    await session?.close();
    lock.release();
  }
}
