import type { ReactNode } from 'react';

/** What few people need, one click further in. */
export function Disclosure({ summary, children }: { summary: string; children: ReactNode }): ReactNode {
  return (
    <details className="disclosure">
      <summary>{summary}</summary>
      <div className="stack">{children}</div>
    </details>
  );
}
