/** Opens the profile for a single command. With no neighbours to correct the clock, it erases at once. */
import type { Command } from 'commander';
import { Refusal } from '../../core/util/refusal.ts';
import { OpenProfile } from '../node/open-profile.ts';
import { systemClock } from '../node/system.ts';
import { lockProfile } from '../vault/profile-lock.ts';
import { type Common, commonOptions } from './options.ts';
import { printError } from './output.ts';

export async function withProfile<Result>(
  command: Command,
  work: (profile: OpenProfile, now: number, common: Common) => Promise<Result>,
  nameIfNew = '',
): Promise<Result> {
  const common = commonOptions(command);
  const clock = systemClock(common.clockSkewMs);
  const lock = lockProfile(common.profile);
  let profile: OpenProfile | null = null;
  try {
    profile = await OpenProfile.open({
      folder: common.profile,
      credentials: { passphrase: common.passphrase },
      create: { name: nameIfNew, now: clock().system },
    });
    if (!profile) throw new Refusal('noIdentity', 'This profile has no identity yet.');
    const now = clock().system;
    // No packet exists for a key made a moment ago, and the mesh may yet turn out to be behind this clock.
    if (!profile.isNew) await profile.keys.erase({ system: now, erasure: now }, false);
    profile.chat.tick({ ...clock(), mesh: now });
    if (profile.keys.dateInDoubt) {
      printError(
        'The clock is over 48 hours past this profile\'s last use; if the date is right, run "fosam confirm-date".',
      );
    }
    return await work(profile, now, common);
  } finally {
    await profile?.close();
    lock.release();
  }
}
