/** Which back end computes pairings on this machine: the addon if it loads and is right, or else mcl-wasm. */
import { createRequire } from 'node:module';
import { type Addon, nativeBackend } from '../../core/crypto/backends/native.ts';
import { passesSelfTest } from '../../core/crypto/backends/self-test.ts';
import { Refusal } from '../../core/util/refusal.ts';

const TARGET = `${process.platform}-${process.arch}`;

const OBSTACLES = {
  missing: `no addon has been built for ${TARGET}`,
  unloadable: 'the addon does not load on this system',
  failedSelfTest: 'the addon failed its self-test',
};
type Obstacle = keyof typeof OBSTACLES;

export type PairingChoice =
  { backend: 'native'; addon: Addon } | { backend: 'wasm'; reason: Obstacle | 'forced' };

/** Clauses that follow "because". */
export const REASONS = { ...OBSTACLES, forced: 'FOSAM_PAIRING=wasm asks for it' };

let chosen: PairingChoice | undefined;

/** Refuses if FOSAM_PAIRING asks for what is not there. */
export function choosePairing(): PairingChoice {
  chosen ??= choose(process.env.FOSAM_PAIRING, loadAddon);
  return chosen;
}

/** package.json maps this name to out/native, for the sources and for the bundle alike. */
export function loadAddon(): Addon {
  return createRequire(import.meta.url)(`#addon/${TARGET}.node`);
}

export function choose(setting: string | undefined, load: () => Addon): PairingChoice {
  const forced = setting?.trim().toLowerCase();
  if (forced && forced !== 'native' && forced !== 'wasm')
    throw new Refusal('pairingUnavailable', 'FOSAM_PAIRING must be "native" or "wasm", or not be set.');
  if (forced === 'wasm') return { backend: 'wasm', reason: 'forced' };

  const addon = examine(load);
  if (typeof addon !== 'string') return { backend: 'native', addon };
  if (forced)
    throw new Refusal('pairingUnavailable', `FOSAM_PAIRING=native cannot be met: ${OBSTACLES[addon]}.`);
  return { backend: 'wasm', reason: addon };
}

function examine(load: () => Addon): Addon | Obstacle {
  let addon: Addon | undefined;
  try {
    addon = load();
    return passesSelfTest(nativeBackend(addon)) ? addon : 'failedSelfTest';
  } catch (error) {
    if (addon) return 'failedSelfTest';
    return (error as NodeJS.ErrnoException).code === 'MODULE_NOT_FOUND' ? 'missing' : 'unloadable';
  }
}
