/** The options that every command takes, and helpers for the rest. */
import { resolve } from 'node:path';
import type { Command } from 'commander';
import { defaultProfileFolder } from '../node/profile-folder.ts';
import { numberIn } from '../number-option.ts';

export interface Common {
  profile: string;
  clockSkewMs: number;
  passphrase: string | undefined;
}

export function addCommonOptions(program: Command): void {
  program
    .option('--profile <dir>', 'the profile, created on first use', defaultProfileFolder())
    .option(
      '--clock-skew <seconds>',
      'shift the system clock as this process sees it',
      numberIn(-4e9, 4e9),
      0,
    )
    .configureHelp({ showGlobalOptions: true })
    .addHelpText(
      'after',
      '\nFOSAM_PASSPHRASE unlocks a profile, and protects a new one.\nFOSAM_PAIRING=native or wasm forces a back end for the pairings.',
    );
}

export function commonOptions(command: Command): Common {
  const { profile, clockSkew } = command.optsWithGlobals<{ profile: string; clockSkew: number }>();
  const passphrase = process.env.FOSAM_PASSPHRASE || undefined;
  // Every process started from this one would inherit it.
  delete process.env.FOSAM_PASSPHRASE;
  return { profile: resolve(profile), clockSkewMs: Math.round(clockSkew * 1000), passphrase };
}

export function collect(value: string, earlier: string[] = []): string[] {
  return [...earlier, value];
}

/** The text for `addHelpText('after', …)`. */
export function examples(...lines: string[]): string {
  return `\nExamples:\n${lines.map((line) => `  ${line}`).join('\n')}`;
}
