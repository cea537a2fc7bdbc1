import type { ReactNode } from 'react';
import { useTranslation } from 'react-i18next';
import type { Message } from '../../core/api/chat.ts';
import { OneLine } from '../ui/OneLine.tsx';
import { Author } from './PersonName.tsx';

export type Quoted = NonNullable<Message['quote']>;

export function Quote({ quote: { from, text } }: { quote: Quoted }): ReactNode {
  const { t } = useTranslation('chat');
  if (text === null) return <em className="quote">{t('message.quoteGone')}</em>;
  return (
    <span className="quote">
      {from && <Author fingerprint={from} />}
      <span className="quote-text" dir="auto">
        <OneLine text={text} />
      </span>
    </span>
  );
}
