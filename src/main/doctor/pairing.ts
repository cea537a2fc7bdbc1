/** Which back end computes the pairings, and how to get the better one. Running on the slower is no fault. */
import type { Status } from '../../core/api/mesh.ts';
import { messageOf } from '../../core/util/refusal.ts';
import { choosePairing, REASONS } from '../crypto/pairing.ts';

export interface PairingFinding {
  /** Null if FOSAM_PAIRING cannot be met, and then no node starts. */
  backend: Status['pairing'] | null;
  adapter?: never;
  problem: 'pairingUnavailable' | null;
  text: string;
  remedy: string | null;
}

const REMEDIES = {
  forced: null,
  missing:
    'In a checkout, install a C compiler and run "npm run build". Otherwise install a package that was built for this system.',
  unloadable: 'In a checkout, delete out/native and run "npm run build". Otherwise install FoSAM again.',
  failedSelfTest: 'In a checkout, delete out/native and run "npm run build". Otherwise install FoSAM again.',
};

export function pairingFinding(): PairingFinding {
  try {
    const choice = choosePairing();
    const found = { backend: choice.backend, problem: null };
    if (choice.backend === 'native')
      return { ...found, text: 'Pairings run natively, on blst.', remedy: null };
    const text = `Pairings run on WebAssembly, which is slower and not constant-time, because ${REASONS[choice.reason]}.`;
    return { ...found, text, remedy: REMEDIES[choice.reason] };
  } catch (error) {
    return {
      backend: null,
      problem: 'pairingUnavailable',
      text: messageOf(error),
      remedy: 'Unset FOSAM_PAIRING.',
    };
  }
}
