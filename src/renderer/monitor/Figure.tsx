import type { ReactNode } from 'react';

/** A large number with its name. It belongs in a `<dl className="figures">`. */
export function Figure({
  name,
  note,
  children,
}: {
  name: string;
  note?: ReactNode;
  children: ReactNode;
}): ReactNode {
  return (
    <div className="panel">
      <dt>{name}</dt>
      <dd className="figure">{children}</dd>
      {note && <dd className="hint">{note}</dd>}
    </div>
  );
}
