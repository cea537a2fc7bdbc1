import { CheckCheck, Hourglass, Radio, TimerOff } from 'lucide-react';
import { memo, type ReactNode } from 'react';
import { useTranslation } from 'react-i18next';
import type { Message } from '../../core/api/chat.ts';
import { type Look, Signal } from '../ui/Signal.tsx';
import { Timestamp } from './Timestamp.tsx';

/** Other messengers have taught everyone that a tick means arrival, so only `delivered` has one. */
const LOOKS: Record<Exclude<Message['state'], 'received'>, Look> = {
  waiting: { icon: Hourglass },
  onMesh: { icon: Radio },
  delivered: { icon: CheckCheck, tone: 'good' },
  expired: { icon: TimerOff, tone: 'warning' },
};

export const MessageBubble = memo(function MessageBubble({ message }: { message: Message }): ReactNode {
  const { t } = useTranslation('chat');
  const { state, text, time, from } = message;
  const own = state !== 'received';
  return (
    <li className="message" data-own={own}>
      {own && <span className="visually-hidden">{t('you')}</span>}
      <p dir="auto">{text}</p>
      <div className="message-notes">
        {own && from === null && <span>{t('thread.sentAnonymously')}</span>}
        <Timestamp time={time} />
        {own && (
          <span title={t(`stateMeaning.${state}`)}>
            <Signal {...LOOKS[state]}>{t(`state.${state}`)}</Signal>
          </span>
        )}
      </div>
    </li>
  );
});
