import type { ReactNode } from 'react';

const LARGEST_SHOWN = 99;

/** A badge with a number; `label` says the same in words for a screen reader. */
export function Count({ value, label }: { value: number; label: string }): ReactNode {
  if (value === 0) return null;
  return (
    <span className="count" role="img" aria-label={label}>
      {value > LARGEST_SHOWN ? `${LARGEST_SHOWN}+` : value}
    </span>
  );
}
