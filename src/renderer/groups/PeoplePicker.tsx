import { type ReactNode, useState } from 'react';
import { useTranslation } from 'react-i18next';
import { PersonName, type Somebody } from '../chat/PersonName.tsx';
import { nameMatches } from '../chat/sections.ts';

const FILTER_FROM = 8;

interface Props {
  people: readonly Somebody[];
  picked: readonly string[];
  onChange(picked: string[]): void;
}

export function PeoplePicker({ people, picked, onChange }: Props): ReactNode {
  const { t } = useTranslation(['groups', 'chat']);
  const [query, setQuery] = useState('');
  if (people.length === 0) return <p className="muted">{t('invite.nobody')}</p>;

  function toggle(id: string): void {
    onChange(picked.includes(id) ? picked.filter((other) => other !== id) : [...picked, id]);
  }

  return (
    <>
      {people.length >= FILTER_FROM && (
        <input
          type="search"
          className="input"
          dir="auto"
          aria-label={t('chat:search.label')}
          placeholder={t('chat:search.label')}
          value={query}
          onChange={(event) => setQuery(event.target.value)}
          // Enter here means "search", and must not submit the form.
          onKeyDown={(event) => event.key === 'Enter' && event.preventDefault()}
        />
      )}
      <ul className="people">
        {people
          .filter(({ name }) => nameMatches(name, query))
          .map((person) => (
            <li key={person.fingerprint}>
              <label className="row">
                <input
                  type="checkbox"
                  checked={picked.includes(person.fingerprint)}
                  onChange={() => toggle(person.fingerprint)}
                />
                <PersonName person={person} />
              </label>
            </li>
          ))}
      </ul>
    </>
  );
}
