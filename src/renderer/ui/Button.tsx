import type { LucideIcon } from 'lucide-react';
import type { ComponentProps, ReactNode } from 'react';

interface Props extends Omit<ComponentProps<'button'>, 'className'> {
  look?: 'primary' | 'plain' | 'quiet' | 'danger';
  icon?: LucideIcon;
}

export function Button({ look = 'plain', icon: Icon, children, ...rest }: Props): ReactNode {
  return (
    <button type="button" className={`button button-${look}`} {...rest}>
      {Icon && <Icon aria-hidden />}
      {children}
    </button>
  );
}
