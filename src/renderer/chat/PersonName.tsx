import { UserRound } from 'lucide-react';
import { createContext, type ReactNode, use } from 'react';
import { useTranslation } from 'react-i18next';
import type { Conversation } from '../../core/api/chat.ts';
import type { Person } from '../../core/api/contacts.ts';
import { profile } from '../state/profile.ts';
import { useStore } from '../state/store.ts';
import { Name } from '../ui/Name.tsx';
import { VerifiedMark } from './Correspondent.tsx';

export type Somebody = Omit<Person, 'isCreator'>;

/** Everyone who can have written in the open conversation, by fingerprint. */
export const Authors = createContext<ReadonlyMap<string, Somebody>>(new Map());

export function somebodyOf({ id, kind, name, tag, verified, blocked }: Conversation): Somebody {
  return {
    fingerprint: id,
    name,
    tag,
    verified,
    blocked,
    relation: kind === 'contact' ? 'contact' : 'stranger',
  };
}

export function PersonName({ person: { name, tag, relation, verified } }: { person: Somebody }): ReactNode {
  const { t } = useTranslation('chat');
  if (relation === 'self') return <You />;
  return (
    <span className="person">
      {/* The place is always taken, so a name that starts with a likeness of the mark comes second. */}
      {verified ? <VerifiedMark /> : <UserRound aria-hidden />}
      <Name name={name} tag={tag} />
      {relation === 'stranger' && <span className="kind-tag">{t('message.stranger')}</span>}
    </span>
  );
}

/** Drawn as a label, so that someone who calls themselves "You" does not look the same. */
function You(): ReactNode {
  const { t } = useTranslation('chat');
  return <span className="you-tag">{t('message.you')}</span>;
}

export function Author({ fingerprint }: { fingerprint: string }): ReactNode {
  const me = useStore(profile);
  const person = use(Authors).get(fingerprint);
  if (me?.phase === 'open' && me.fingerprint === fingerprint) return <You />;
  return person ? <PersonName person={person} /> : <span className="person">&nbsp;</span>;
}
