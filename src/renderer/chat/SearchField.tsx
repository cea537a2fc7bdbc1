import type { ReactNode } from 'react';
import { useTranslation } from 'react-i18next';
import { KEYS } from '../keyboard/keys.ts';

const ID = 'chat-search';
const MAX_QUERY_LENGTH = 200;

export function focusSearch(): void {
  document.querySelector<HTMLInputElement>(`#${ID}`)?.select();
}

export function SearchField({
  query,
  onChange,
}: {
  query: string;
  onChange(query: string): void;
}): ReactNode {
  const { t } = useTranslation('chat');
  return (
    <input
      id={ID}
      type="search"
      className="input"
      dir={query ? 'auto' : undefined}
      autoComplete="off"
      maxLength={MAX_QUERY_LENGTH}
      aria-label={t('search.label')}
      placeholder={t('search.label')}
      title={KEYS.search.label}
      value={query}
      onChange={(event) => onChange(event.target.value)}
    />
  );
}
