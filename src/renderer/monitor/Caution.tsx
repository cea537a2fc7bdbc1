import { TriangleAlert } from 'lucide-react';
import type { ReactNode } from 'react';

/** Something in this view that needs the user. */
export function Caution({ title, children }: { title: string; children: ReactNode }): ReactNode {
  return (
    <section className="caution" aria-label={title}>
      <TriangleAlert aria-hidden />
      <div>
        <strong role="status">{title}</strong>
        {children}
      </div>
    </section>
  );
}
