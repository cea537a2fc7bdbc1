/** Who a conversation is with, drawn the same way in the list and above the messages. */
import {
  BellOff,
  Check,
  type LucideIcon,
  Megaphone,
  UserRound,
  UsersRound,
  VenetianMask,
} from 'lucide-react';
import type { ReactNode } from 'react';
import { useTranslation } from 'react-i18next';
import type { Conversation } from '../../core/api/chat.ts';
import { isGroup } from '../state/conversations.ts';
import { KeyPattern } from '../ui/KeyPattern.tsx';
import { Name } from '../ui/Name.tsx';

interface Props {
  conversation: Conversation;
}

const ICONS: Partial<Record<Conversation['kind'], LucideIcon>> = {
  anonymous: VenetianMask,
  group: UsersRound,
  announcements: Megaphone,
};

/** A drawing, and always outside the box that holds a name, where no choice of characters can reach. */
export function VerifiedMark(): ReactNode {
  const { t } = useTranslation('chat');
  return (
    <span className="verified-mark" role="img" aria-label={t('verified')} title={t('verified')}>
      <Check aria-hidden />
    </span>
  );
}

export function Avatar({ conversation: { id, kind, name, verified } }: Props): ReactNode {
  // A letter or a digit only: a symbol of the owner's choosing could pose as a mark of ours.
  const initial = name.match(/[\p{L}\p{N}]/u)?.[0].toLocaleUpperCase();
  const Icon = ICONS[kind] ?? (initial ? null : UserRound);
  return (
    <span className="avatar" data-kind={kind}>
      {kind !== 'anonymous' && <KeyPattern id={id} />}
      {Icon ? <Icon aria-hidden /> : <span aria-hidden>{initial}</span>}
      {verified && <VerifiedMark />}
    </span>
  );
}

export function Correspondent({ conversation: { kind, name, tag, muted } }: Props): ReactNode {
  const { t } = useTranslation('chat');
  return (
    <span className="correspondent">
      {kind === 'anonymous' ? (
        <span className="kind-tag">{t('kind.anonymous')}</span>
      ) : (
        <Name name={name} tag={tag} />
      )}
      {muted && <BellOff className="muted" role="img" aria-label={t('options.muted')} />}
    </span>
  );
}

/** Why this is no ordinary contact. For a group, the avatar shows as much to those who can see it. */
export function Standing({ conversation }: Props): ReactNode {
  const { t } = useTranslation('chat');
  const standing = conversation.blocked ? 'blocked' : conversation.kind;
  if (standing === 'contact' || standing === 'anonymous') return null;
  return (
    <span className={isGroup(conversation) ? 'visually-hidden' : 'kind-tag'}>{t(`kind.${standing}`)}</span>
  );
}
