import type { ReactNode } from 'react';

export interface LegendEntry {
  label: string;
  /** Drawn in a box from -10 to 10, by the same classes as in the picture that it explains. */
  mark: ReactNode;
  value?: string | undefined;
}

export function Legend({ entries, note }: { entries: LegendEntry[]; note?: string }): ReactNode {
  return (
    <ul className="legend">
      {entries.map(({ label, mark, value }) => (
        <li key={label}>
          <svg viewBox="-10 -10 20 20" aria-hidden>
            {mark}
          </svg>
          {label}
          {value && <b>{value}</b>}
        </li>
      ))}
      {note && <li className="legend-note">{note}</li>}
    </ul>
  );
}
