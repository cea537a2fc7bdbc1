import { EyeOff, SendHorizontal, X } from 'lucide-react';
import { type KeyboardEvent, type ReactNode, useEffect, useId, useRef } from 'react';
import { useTranslation } from 'react-i18next';
import type { Conversation } from '../../core/api/chat.ts';
import { MAX_TEXT_BYTES } from '../../core/limits.ts';
import { isGroup } from '../state/conversations.ts';
import { settings } from '../state/settings.ts';
import { useStore } from '../state/store.ts';
import { ByteCounter } from '../ui/ByteCounter.tsx';
import { byteLength } from '../ui/bytes.ts';
import { ErrorText } from '../ui/ErrorText.tsx';
import { Form } from '../ui/Form.tsx';
import { IconButton } from '../ui/IconButton.tsx';
import { Signal } from '../ui/Signal.tsx';
import { submitOnEnter } from '../ui/submitOnEnter.ts';
import { useWindowEvent } from '../ui/useWindowEvent.ts';
import { editDraft, saveDrafts, sendDraft, useDraft } from './drafts.ts';
import { LifetimeChoice } from './LifetimeChoice.tsx';
import { Quote } from './Quote.tsx';

export function Composer({ conversation }: { conversation: Conversation }): ReactNode {
  const { t } = useTranslation('chat');
  const to = conversation.id;
  const { text, lifetime, anonymous, quote, error } = useDraft(to);
  const preferences = useStore(settings);
  const coverLifetime = preferences?.coverMode ? preferences.coverLifetime : null;
  const box = useRef<HTMLTextAreaElement>(null);
  const meaningId = useId();
  useWindowEvent('pagehide', saveDrafts);

  // Opening a conversation carries on where its draft ends.
  useEffect(() => {
    box.current?.focus();
    box.current?.setSelectionRange(box.current.textLength, box.current.textLength);
    return saveDrafts;
  }, []);

  useEffect(() => {
    if (quote) box.current?.focus();
  }, [quote]);

  function submit(): void {
    void sendDraft(to);
    box.current?.focus();
  }

  function cancelReply(): void {
    editDraft(to, { quote: null });
    box.current?.focus();
  }

  function onKeyDown(event: KeyboardEvent<HTMLTextAreaElement>): void {
    // This may be the start of the shortcut that locks, after which nothing can be stored.
    if (event.ctrlKey || event.metaKey) saveDrafts();
    if (event.key === 'Escape' && !event.nativeEvent.isComposing) cancelReply();
    submitOnEnter(event);
  }

  return (
    <Form className="composer" onSubmit={submit}>
      <ErrorText error={error} />
      {/* An anonymous message carries no quote, which would give its author away. */}
      {quote && !anonymous && (
        <div className="row">
          <Quote quote={quote} />
          <IconButton icon={X} label={t('composer.cancelReply')} onClick={cancelReply} />
        </div>
      )}
      <div className="composer-entry">
        <textarea
          ref={box}
          className="input"
          dir={text ? 'auto' : undefined}
          rows={1}
          spellCheck={false}
          aria-label={t('composer.label')}
          aria-describedby={meaningId}
          aria-invalid={error !== null}
          placeholder={t('composer.placeholder')}
          value={text}
          onChange={(event) => editDraft(to, { text: event.target.value })}
          onKeyDown={onKeyDown}
          onBlur={saveDrafts}
        />
        <IconButton
          look="primary"
          type="submit"
          icon={SendHorizontal}
          label={t('composer.send')}
          disabled={text.trim() === ''}
        />
      </div>
      <div className="composer-options">
        {coverLifetime ? (
          <Signal icon={EyeOff} tone="good">
            {t('composer.cover')}
          </Signal>
        ) : (
          <LifetimeChoice value={lifetime} onChange={(option) => editDraft(to, { lifetime: option })} />
        )}
        {!isGroup(conversation) && (
          <label className="row">
            <input
              type="checkbox"
              checked={anonymous}
              onChange={(event) => editDraft(to, { anonymous: event.target.checked })}
            />
            {t('composer.anonymous')}
          </label>
        )}
        <ByteCounter used={byteLength(text)} limit={MAX_TEXT_BYTES} />
      </div>
      <div id={meaningId} className="hint">
        <p>{t(`lifetimeMeaning.${coverLifetime ?? lifetime}`)}</p>
        {anonymous && <p>{t('composer.anonymousMeaning')}</p>}
      </div>
    </Form>
  );
}
