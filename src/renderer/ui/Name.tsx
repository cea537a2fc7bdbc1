import type { ReactNode } from 'react';
import { useTranslation } from 'react-i18next';

interface Props {
  name: string;
  /** Tells namesakes apart. It stays in view however long the name is. */
  tag?: string | null;
}

/** A name that someone else chose, boxed in so that it cannot reorder the text around it. */
export function Name({ name, tag }: Props): ReactNode {
  const { t } = useTranslation('ui');
  const boxed = <bdi className="name">{name.trim() || t('unnamed')}</bdi>;
  if (!tag) return boxed;
  return (
    <span className="tagged-name">
      {boxed}
      <code dir="ltr">#{tag}</code>
    </span>
  );
}
