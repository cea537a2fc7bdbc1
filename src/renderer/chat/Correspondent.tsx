/** Who a conversation is with, drawn the same way in the list and above the messages. */
import { UserRound, VenetianMask } from 'lucide-react';
import type { ReactNode } from 'react';
import { useTranslation } from 'react-i18next';
import type { Conversation } from '../../core/api/chat.ts';
import { Name } from '../ui/Name.tsx';

interface Props {
  conversation: Conversation;
}

export function Avatar({ conversation: { kind, name } }: Props): ReactNode {
  // A letter or a digit only: a symbol of the owner's choosing could pose as a mark of ours.
  const initial = name.match(/[\p{L}\p{N}]/u)?.[0].toLocaleUpperCase();
  return (
    <span className="avatar" data-kind={kind} aria-hidden>
      {kind === 'anonymous' ? <VenetianMask /> : (initial ?? <UserRound />)}
    </span>
  );
}

export function Correspondent({ conversation: { kind, name } }: Props): ReactNode {
  const { t } = useTranslation('chat');
  return (
    <span className="correspondent">
      {kind !== 'anonymous' && <Name name={name} />}
      {kind !== 'contact' && <span className="kind-tag">{t(`kind.${kind}`)}</span>}
    </span>
  );
}
