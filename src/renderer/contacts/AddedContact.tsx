import { CircleCheck, MessageCircle } from 'lucide-react';
import type { ReactNode } from 'react';
import { useTranslation } from 'react-i18next';
import type { Output } from '../../core/api.ts';
import { openConversation } from '../state/navigation.ts';
import { Button } from '../ui/Button.tsx';
import { Fingerprint } from '../ui/Fingerprint.tsx';
import { Name } from '../ui/Name.tsx';
import { Signal } from '../ui/Signal.tsx';

export function AddedContact({ contact }: { contact: Output<'addContact'> }): ReactNode {
  const { t } = useTranslation('contacts');
  return (
    <div className="panel added-contact">
      <div role="status">
        <Signal icon={CircleCheck} tone="good">
          {t(`outcome.${contact.outcome}`)}
        </Signal>
        <h2>
          <Name name={contact.name} />
        </h2>
        <Fingerprint value={contact.fingerprint} />
      </div>
      <Button
        autoFocus
        look="primary"
        icon={MessageCircle}
        onClick={() => openConversation(contact.fingerprint)}
      >
        {t('write')}
      </Button>
    </div>
  );
}
