import { Ban } from 'lucide-react';
import type { ReactNode } from 'react';
import { useTranslation } from 'react-i18next';
import type { Person } from '../../core/api/contacts.ts';
import { PersonName } from '../chat/PersonName.tsx';
import { useCommand } from '../node/useCommand.ts';
import { Button } from '../ui/Button.tsx';
import { ErrorText } from '../ui/ErrorText.tsx';

export function MemberList({ label, members }: { label: string; members: readonly Person[] }): ReactNode {
  const { t } = useTranslation(['groups', 'contacts', 'chat']);
  const blocking = useCommand('updateContact');
  return (
    <>
      <ul className="people" aria-label={label}>
        {members.map((person) => (
          <li key={person.fingerprint} className="row">
            <PersonName person={person} />
            {person.isCreator && <span className="hint">{t('members.creator')}</span>}
            {person.blocked && <span className="kind-tag">{t('chat:kind.blocked')}</span>}
            {person.relation !== 'self' && (
              <Button
                look="quiet"
                icon={Ban}
                onClick={() => blocking.run({ fingerprint: person.fingerprint, blocked: !person.blocked })}
              >
                {t(person.blocked ? 'contacts:unblock' : 'contacts:block')}
              </Button>
            )}
          </li>
        ))}
      </ul>
      <ErrorText error={blocking.error} />
    </>
  );
}
