import type { ReactNode } from 'react';

/** In a square from -20 to 20, before they are turned. */
const PATTERNS = [
  'M-30 0h60v30h-60z',
  'M0 0h30v30H0zM0 0h-30v-30H0z',
  'M-30-7h60V7h-60z',
  'M-30-16h60v7h-60zM-30-3h60v6h-60zM-30 9h60v7h-60z',
  'M0-4 30 30h-60z',
  'M0 2a16 16 0 1 0 .1 0z',
  'M-30-5h25v-25H5v25h25V5H5v25H-5V5h-25z',
  'M0-21a7 7 0 1 0 .1 0zM12 0a7 7 0 1 0 .1 0zM-12 0a7 7 0 1 0 .1 0z',
];

/**
 * Two colours and a pattern, from a fingerprint or a group's id. It lets the eye notice a stranger under a known
 * name, and proves nothing: a key can be ground to match. A namesake's tag shows the start, so this takes the end.
 */
export function KeyPattern({ id }: { id: string }): ReactNode {
  const [hue = 0, shift = 0, shape = 0] = (id.slice(-6).match(/../g) ?? []).map(
    (digits) => Number.parseInt(digits, 16) || 0,
  );
  const degrees = (hue * 360) / 256;
  // Both are dark enough for white letters, whatever the hue.
  const ground = `oklch(0.42 0.11 ${degrees})`;
  const figure = `oklch(0.54 0.13 ${degrees + shift / 2 - 64})`;
  return (
    <svg className="key-pattern" viewBox="-20 -20 40 40" aria-hidden>
      <path d="M-20-20h40v40h-40z" fill={ground} />
      <path d={PATTERNS[shape % PATTERNS.length]} fill={figure} transform={`rotate(${45 * (shape >> 5)})`} />
    </svg>
  );
}
