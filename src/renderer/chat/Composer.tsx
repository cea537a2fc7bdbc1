import './composer.css';
import { EyeOff, SendHorizontal, VenetianMask, X } from 'lucide-react';
import { type KeyboardEvent, type ReactNode, useEffect, useId, useRef } from 'react';
import { useTranslation } from 'react-i18next';
import type { Conversation } from '../../core/api/chat.ts';
import { MAX_TEXT_BYTES } from '../../core/limits.ts';
import { settings } from '../state/settings.ts';
import { useStore } from '../state/store.ts';
import { Button } from '../ui/Button.tsx';
import { ByteCounter } from '../ui/ByteCounter.tsx';
import { byteLength } from '../ui/bytes.ts';
import { ErrorText } from '../ui/ErrorText.tsx';
import { Form } from '../ui/Form.tsx';
import { IconButton } from '../ui/IconButton.tsx';
import { Signal } from '../ui/Signal.tsx';
import { submitOnEnter } from '../ui/submitOnEnter.ts';
import { type Draft, editDraft, sendDraft, useDraft } from './drafts.ts';
import { Quote } from './Quote.tsx';

export function Composer({ conversation }: { conversation: Conversation }): ReactNode {
  const { t } = useTranslation('chat');
  const to = conversation.id;
  const { text, anonymous, quote, error } = useDraft(to);
  const coverMode = useStore(settings)?.coverMode;
  const box = useRef<HTMLTextAreaElement>(null);
  const meaningId = useId();

  // Opening a conversation carries on where its draft ends.
  useEffect(() => {
    box.current?.focus();
    box.current?.setSelectionRange(box.current.textLength, box.current.textLength);
  }, []);

  useEffect(() => {
    if (quote) box.current?.focus();
  }, [quote]);

  function submit(): void {
    void sendDraft(to);
    box.current?.focus();
  }

  function edit(change: Partial<Draft>): void {
    editDraft(to, change);
    box.current?.focus();
  }

  function onKeyDown(event: KeyboardEvent<HTMLTextAreaElement>): void {
    if (event.key === 'Escape' && !event.nativeEvent.isComposing) edit({ quote: null });
    submitOnEnter(event);
  }

  return (
    <Form className={anonymous ? 'composer anonymous' : 'composer'} onSubmit={submit}>
      <ErrorText error={error} />
      {anonymous && (
        <div className="row anonymous-note">
          <VenetianMask aria-hidden />
          <p id={meaningId}>
            <strong>{t('kind.anonymous')}</strong> {t('composer.anonymousMeaning')}
          </p>
          <Button onClick={() => edit({ anonymous: false })}>{t('composer.named')}</Button>
        </div>
      )}
      {/* An anonymous message carries no quote, which would give its author away. */}
      {quote && !anonymous && (
        <div className="row">
          <Quote quote={quote} />
          <IconButton icon={X} label={t('composer.cancelReply')} onClick={() => edit({ quote: null })} />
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
          aria-describedby={anonymous ? meaningId : undefined}
          aria-invalid={error !== null}
          placeholder={t(anonymous ? 'composer.anonymousPlaceholder' : 'composer.placeholder')}
          value={text}
          onChange={(event) => editDraft(to, { text: event.target.value })}
          onKeyDown={onKeyDown}
        />
        <IconButton
          look="primary"
          type="submit"
          icon={anonymous ? VenetianMask : SendHorizontal}
          label={t(anonymous ? 'composer.anonymous' : 'composer.send')}
          disabled={text.trim() === ''}
        />
      </div>
      {coverMode && <Signal icon={EyeOff}>{t('composer.cover')}</Signal>}
      <ByteCounter used={byteLength(text)} limit={MAX_TEXT_BYTES} />
    </Form>
  );
}
