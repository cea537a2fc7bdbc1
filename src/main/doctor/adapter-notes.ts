/** What an adapter can do and why its links fail, for a terminal. The window has words of its own. */
import type { Abilities, Adapter, LinkFailure } from '../../core/api/radio.ts';

const FAILURES: Record<LinkFailure, string> = {
  dialRefused: 'the adapter refused to scan or to dial; restart it, or try another',
  adapterFull: 'the adapter had no room for another connection; lower --ble-links, or add an adapter',
  noAnswer: 'a neighbour did not answer; it may be too far away, or full',
  noHandshake: 'a device connected but did not greet as FoSAM does',
  turnedAway: 'a neighbour had no free slot',
  lost: 'radio contact was lost; move closer, or away from Wi-Fi routers and USB 3 ports',
  tooSlow: 'a neighbour took data too slowly, and held up the others',
  garbled: 'a neighbour sent something malformed',
  silent: 'a neighbour stayed connected but stopped sending',
};

export function abilitiesText({
  version,
  roles,
  phys,
  dataLength,
  takesTurns,
  longRange,
}: Abilities): string {
  const parts = [
    version && `Bluetooth ${version}`,
    `roles: ${roles.join(', ') || 'none'}`,
    phys && `PHYs: ${phys.join(', ')}`,
    dataLength && `data length: ${dataLength} bytes`,
    !phys && 'the system does not tell the PHYs or the data length',
    takesTurns && 'it advertises, scans and dials in turns',
    longRange && 'long range is on',
  ];
  return parts.filter(Boolean).join('; ');
}

export function failureText({ cause, count }: Adapter['failures'][number]): string {
  return `${count === 1 ? 'Once' : `${count} times`} in 5 minutes, ${FAILURES[cause]}.`;
}
