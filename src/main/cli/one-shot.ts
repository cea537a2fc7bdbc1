/** Opens the profile for a single command. With no neighbours to correct the clock, it erases at once. */
import type { Command } from 'commander';
import { Refusal } from '../../core/util/refusal.ts';
import { decoyName } from '../node/duress.ts';
import { OpenProfile } from '../node/open-profile.ts';
import { systemClock } from '../node/system.ts';
import { lockProfile } from '../vault/profile-lock.ts';
import { type Credentials, Duress } from '../vault/protection.ts';
import { wipeProfile } from '../vault/wipe.ts';
import { type Common, commonOptions } from './options.ts';
import { printError } from './output.ts';

export async function withProfile<Result>(
  command: Command,
  work: (profile: OpenProfile, now: number, common: Common) => Promise<Result>,
  nameIfNew = '',
): Promise<Result> {
  const common = commonOptions(command);
  const clock = systemClock(common.clockSkewMs);
  let lock = lockProfile(common.profile);
  let profile: OpenProfile | null = null;
  const open = (credentials: Credentials, name: string): Promise<OpenProfile | null> =>
    OpenProfile.open({ folder: common.profile, credentials, create: { name, now: clock().system } });
  try {
    profile = await open({ passphrase: common.passphrase }, nameIfNew).catch(async (error: unknown) => {
      if (!(error instanceof Duress)) throw error;
      lock.release();
      await wipeProfile(common.profile);
      lock = lockProfile(common.profile);
      return open(error.credentials, decoyName());
    });
    if (!profile) throw new Refusal('noIdentity', 'This profile has no identity yet.');
    const now = clock().system;
    if ((await profile.eraseAlone(now, false)).dateInDoubt) {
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
