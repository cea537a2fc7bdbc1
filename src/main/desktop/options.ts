/** The desktop app's command line and environment. */
import { resolve } from 'node:path';
import { parseArgs } from 'node:util';
import { Refusal } from '../../core/util/refusal.ts';
import type { NodeOptions } from '../node/node.ts';
import { defaultProfileFolder } from '../node/profile-folder.ts';

type Options = Pick<NodeOptions, 'profile' | 'passphrase' | 'clockSkewMs' | 'listen' | 'peers'>;

const REPEATABLE = { type: 'string', multiple: true } as const;

export function readOptions(): Options {
  const { values } = parseArgs({
    args: process.argv.slice(1),
    options: { profile: REPEATABLE, 'clock-skew': REPEATABLE, listen: REPEATABLE, peer: REPEATABLE },
    // Chromium's own switches share this command line.
    strict: false,
  });

  function valuesOf(name: string): string[] {
    return [values[name] ?? []].flat().map((value) => {
      if (typeof value === 'string' && value !== '' && !value.startsWith('--')) return value;
      throw new Refusal('badOption', `--${name} needs a value.`);
    });
  }

  const skewSeconds = Number(valuesOf('clock-skew').at(-1) ?? 0);
  if (!Number.isFinite(skewSeconds))
    throw new Refusal('badOption', '--clock-skew needs a number of seconds.');

  return {
    profile: resolve(valuesOf('profile').at(-1) ?? defaultProfileFolder()),
    passphrase: takePassphrase(),
    clockSkewMs: Math.round(skewSeconds * 1000),
    listen: valuesOf('listen').at(-1),
    peers: valuesOf('peer'),
  };
}

/** Removes it from the environment, which every process started later would inherit. */
function takePassphrase(): string | undefined {
  const passphrase = process.env.FOSAM_PASSPHRASE;
  delete process.env.FOSAM_PASSPHRASE;
  return passphrase || undefined;
}
