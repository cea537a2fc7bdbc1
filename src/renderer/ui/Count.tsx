import type { ReactNode } from 'react';

const LARGEST_SHOWN = 99;

/** A badge with a number; `label` says the same in words for a screen reader. */
export function Count({ value, label, quiet }: { value: number; label: string; quiet?: boolean }): ReactNode {
  if (value === 0) return null;
  return (
    <span className="count" data-quiet={quiet} role="img" aria-label={label}>
      {value > LARGEST_SHOWN ? `${LARGEST_SHOWN}+` : value}
    </span>
  );
}
