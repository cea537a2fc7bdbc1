/** `passphrase`, `confirm-date` and `wipe`. */
import { existsSync, readdirSync } from 'node:fs';
import type { Command } from 'commander';
import { Refusal } from '../../core/util/refusal.ts';
import { wipeProfile } from '../vault/wipe.ts';
import { withProfile } from './one-shot.ts';
import { commonOptions, examples } from './options.ts';
import { print, printError, readStdin } from './output.ts';

export function addVaultCommands(program: Command): void {
  program
    .command('passphrase')
    .description('set the passphrase to the line on stdin; FOSAM_PASSPHRASE holds the current one')
    .option('--remove', 'leave the profile unprotected instead')
    .addHelpText('after', examples('read -rs NEW && printf %s "$NEW" | fosam passphrase'))
    .action(async (options: { remove?: boolean }, command: Command) => {
      const passphrase = options.remove ? undefined : await readPassphrase();
      await withProfile(command, ({ vault }, _now, common) =>
        vault.reprotect(common.passphrase, { passphrase }),
      );
      print(passphrase ? 'The passphrase is set.' : 'The profile is now unprotected.');
    });

  program
    .command('confirm-date')
    .description("confirm that this machine's date is right, and erase every key up to it")
    .addHelpText('after', examples('fosam confirm-date'))
    .action(async (_options: unknown, command: Command) => {
      await withProfile(command, (profile, now) => profile.eraseAlone(now, true));
      print('The keys are erased up to now.');
    });

  program
    .command('wipe')
    .description('destroy the profile: keys, contacts, history and settings, even while it is in use')
    .option('--yes', 'really do it')
    .addHelpText('after', examples('fosam wipe --yes'))
    .action(async (options: { yes?: boolean }, command: Command) => {
      const { profile } = commonOptions(command);
      if (!options.yes)
        throw new Refusal('unconfirmed', `Add --yes to destroy the profile ${profile} for good.`);
      if (await wipeProfile(profile, ({ message }) => printError(message)))
        print('The profile is destroyed.');
      else if (!existsSync(profile) || readdirSync(profile).length === 0)
        print(`There is no profile in ${profile}.`);
      else throw new Refusal('notAProfile', `${profile} is not a FoSAM profile. Nothing was changed.`);
    });
}

async function readPassphrase(): Promise<string> {
  if (process.stdin.isTTY)
    throw new Refusal('terminal', 'Pipe the new passphrase in, so that it is not shown; see --help.');
  const line = new TextDecoder().decode(await readStdin(1024, 'A passphrase is limited to 1,024 bytes.'));
  const passphrase = line.replace(/\r?\n$/, '');
  if (!passphrase || /[\r\n]/.test(passphrase))
    throw new Refusal('badPassphrase', 'A passphrase is one line of text.');
  return passphrase;
}
