import type { LucideIcon } from 'lucide-react';
import type { ReactNode } from 'react';

export interface Look {
  icon: LucideIcon;
  tone?: 'neutral' | 'good' | 'warning';
}

/** A state as an icon and words. The colour only repeats what they say. */
export function Signal({
  icon: Icon,
  tone = 'neutral',
  children,
}: Look & { children: ReactNode }): ReactNode {
  return (
    <span className="signal" data-tone={tone}>
      <Icon aria-hidden />
      {children}
    </span>
  );
}
