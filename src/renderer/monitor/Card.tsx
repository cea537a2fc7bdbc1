import { type ReactNode, useId } from 'react';

interface Props {
  title: string;
  /** A legend, a figure or a control, beside the title. */
  aside?: ReactNode;
  className?: string;
  children: ReactNode;
}

/** One instrument of the panel. */
export function Card({ title, aside, className = '', children }: Props): ReactNode {
  const titleId = useId();
  return (
    <section className={`panel instrument ${className}`} aria-labelledby={titleId}>
      <header>
        <h2 id={titleId}>{title}</h2>
        {aside}
      </header>
      {children}
    </section>
  );
}
