import type { ReactNode } from 'react';
import logo from './logo.svg';

/** The frame of a screen that stands alone, before the rest of the window is of any use. */
export function CentredPage({
  title,
  lead,
  children,
}: {
  title: string;
  lead: string;
  children?: ReactNode;
}): ReactNode {
  return (
    <main className="centred-page">
      <div className="stack">
        <img src={logo} alt="" width={56} height={56} />
        <h1>{title}</h1>
        <p className="muted">{lead}</p>
        {children}
      </div>
    </main>
  );
}
