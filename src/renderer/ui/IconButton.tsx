import type { LucideIcon } from 'lucide-react';
import type { ComponentProps, ReactNode } from 'react';
import { Button } from './Button.tsx';

interface Props extends ComponentProps<typeof Button> {
  icon: LucideIcon;
  label: string;
}

export function IconButton({ label, ...rest }: Props): ReactNode {
  return <Button look="quiet" aria-label={label} title={label} {...rest} />;
}
