import type { ReactNode } from 'react';
import { useTranslation } from 'react-i18next';
import type { Person } from '../../core/api/contacts.ts';
import { PersonName } from '../chat/PersonName.tsx';

export function MemberList({ label, members }: { label: string; members: readonly Person[] }): ReactNode {
  const { t } = useTranslation('groups');
  return (
    // biome-ignore lint/a11y/noNoninteractiveTabindex: the keyboard must be able to scroll it
    <ul className="people" aria-label={label} tabIndex={0}>
      {members.map((person) => (
        <li key={person.fingerprint} className="row">
          <PersonName person={person} />
          {person.isCreator && <span className="hint">{t('members.creator')}</span>}
        </li>
      ))}
    </ul>
  );
}
