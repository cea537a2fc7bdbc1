import type { ReactNode } from 'react';

interface Props {
  onSubmit(): void;
  /** Further submissions are ignored. Disabling the controls instead would throw away the focus. */
  busy?: boolean;
  className?: string;
  children: ReactNode;
}

export function Form({ onSubmit, busy = false, className = 'stack', children }: Props): ReactNode {
  return (
    <form
      className={className}
      aria-busy={busy}
      autoComplete="off"
      onSubmit={(event) => {
        event.preventDefault();
        if (!busy) onSubmit();
      }}
    >
      {children}
    </form>
  );
}
