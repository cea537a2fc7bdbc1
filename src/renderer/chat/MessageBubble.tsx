import './message.css';
import { RefreshCwOff, Reply, RotateCw, Trash2 } from 'lucide-react';
import { memo, type ReactNode, useState } from 'react';
import { useTranslation } from 'react-i18next';
import type { Message } from '../../core/api/chat.ts';
import { Invitation } from '../groups/Invitation.tsx';
import { act } from '../node/act.ts';
import { openConversation } from '../state/navigation.ts';
import { IconButton } from '../ui/IconButton.tsx';
import { Signal } from '../ui/Signal.tsx';
import { DELIVERIES, deliveryOf } from './delivery.ts';
import { replyTo } from './drafts.ts';
import { Author } from './PersonName.tsx';
import { Quote } from './Quote.tsx';
import { Timestamp } from './Timestamp.tsx';

interface Props {
  message: Message;
  isPost: boolean;
  canWrite: boolean;
  hasSlots: boolean;
  /** It is the message that a search or a quote led to. */
  sought: boolean;
  onDelete(message: Message): void;
}

export const MessageBubble = memo(function MessageBubble({
  message,
  isPost,
  canWrite,
  hasSlots,
  sought,
  onDelete,
}: Props): ReactNode {
  const { t } = useTranslation('chat');
  const { id, conversation, state, text, time, from, quote, invitation } = message;
  const delivery = deliveryOf(message, isPost, hasSlots);
  const own = delivery !== null;
  // Tab reaches the buttons of the one message that the arrow keys are on.
  const [current, setCurrent] = useState(false);
  const tabIndex = current ? 0 : -1;
  const canResend = state === 'expired' && canWrite && invitation?.status !== 'closed';
  const canStop = hasSlots && state === 'onMesh' && message.untilConfirmed && from !== null;
  const resend = (): Promise<boolean> => act('resend', { conversation, message: id, untilConfirmed: true });
  return (
    <li
      className="message"
      data-own={own}
      data-sought={sought}
      tabIndex={-1}
      onFocus={({ target }) => setCurrent(target.matches(':focus-visible'))}
      onBlur={({ currentTarget, relatedTarget }) =>
        currentTarget.contains(relatedTarget) || setCurrent(false)
      }
    >
      <div className="bubble">
        {own ? (
          <span className="visually-hidden">{t('you')}</span>
        ) : (
          isPost && from && <Author fingerprint={from} />
        )}
        {quote && (
          <button
            type="button"
            className="quote-link"
            tabIndex={tabIndex}
            disabled={quote.text === null}
            onClick={() => openConversation(conversation, quote.id)}
          >
            <Quote quote={quote} />
          </button>
        )}
        {invitation ? <Invitation message={message} invitation={invitation} /> : <p dir="auto">{text}</p>}
        <div className="message-notes">
          {from === null && <span>{t(own ? 'thread.sentAnonymously' : 'kind.anonymous')}</span>}
          <Timestamp time={time} />
          {delivery && (
            <span title={t(`stateMeaning.${delivery}`)}>
              <Signal {...DELIVERIES[delivery].look}>{t(`state.${DELIVERIES[delivery].label}`)}</Signal>
            </span>
          )}
          {canResend && delivery === 'givenUp' && (
            <button type="button" className="resend" onClick={resend}>
              {t('message.resend')}
            </button>
          )}
        </div>
        {current && delivery && <div className="hint">{t(`stateMeaning.${delivery}`)}</div>}
      </div>
      <div className="message-actions">
        {canWrite && from !== null && !invitation && (
          <IconButton
            icon={Reply}
            label={t('message.reply')}
            tabIndex={tabIndex}
            onClick={() => replyTo(message)}
          />
        )}
        {canStop && (
          <IconButton
            icon={RefreshCwOff}
            label={t('message.stop')}
            tabIndex={tabIndex}
            onClick={() => act('stopResending', { conversation, message: id })}
          />
        )}
        {canResend && delivery !== 'givenUp' && (
          <IconButton icon={RotateCw} label={t('message.resend')} tabIndex={tabIndex} onClick={resend} />
        )}
        <IconButton icon={Trash2} label={t('delete')} tabIndex={tabIndex} onClick={() => onDelete(message)} />
      </div>
    </li>
  );
});
