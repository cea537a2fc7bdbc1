import { SendHorizontal } from 'lucide-react';
import { type ReactNode, useEffect, useId, useRef } from 'react';
import { useTranslation } from 'react-i18next';
import { LIFETIMES, MAX_TEXT_BYTES } from '../../core/limits.ts';
import { Button } from '../ui/Button.tsx';
import { ByteCounter } from '../ui/ByteCounter.tsx';
import { byteLength } from '../ui/bytes.ts';
import { Choice } from '../ui/Choice.tsx';
import { ErrorText } from '../ui/ErrorText.tsx';
import { Form } from '../ui/Form.tsx';
import { submitOnEnter } from '../ui/submitOnEnter.ts';
import { editDraft, sendDraft, useDraft } from './drafts.ts';

export function Composer({ to }: { to: string }): ReactNode {
  const { t } = useTranslation('chat');
  const { text, lifetime, anonymous, error } = useDraft(to);
  const box = useRef<HTMLTextAreaElement>(null);
  const meaningId = useId();

  // Opening a conversation carries on where its draft ends.
  useEffect(() => {
    box.current?.focus();
    box.current?.setSelectionRange(box.current.textLength, box.current.textLength);
  }, []);

  function submit(): void {
    void sendDraft(to);
    box.current?.focus();
  }

  return (
    <Form className="composer" onSubmit={submit}>
      <ErrorText error={error} />
      <div className="composer-entry">
        <textarea
          ref={box}
          className="input"
          dir="auto"
          rows={1}
          spellCheck={false}
          aria-label={t('composer.label')}
          aria-describedby={meaningId}
          aria-invalid={error !== null}
          placeholder={t('composer.placeholder')}
          value={text}
          onChange={(event) => editDraft(to, { text: event.target.value })}
          onKeyDown={submitOnEnter}
        />
        <Button
          look="primary"
          type="submit"
          icon={SendHorizontal}
          aria-label={t('composer.send')}
          disabled={text.trim() === ''}
        />
      </div>
      <div className="composer-options">
        <Choice
          legend={t('composer.lifetime')}
          options={LIFETIMES}
          labelOf={(option) => t(`lifetime.${option}`)}
          value={lifetime}
          onChange={(option) => editDraft(to, { lifetime: option })}
        />
        <label className="row">
          <input
            type="checkbox"
            checked={anonymous}
            onChange={(event) => editDraft(to, { anonymous: event.target.checked })}
          />
          {t('composer.anonymous')}
        </label>
        <ByteCounter used={byteLength(text)} limit={MAX_TEXT_BYTES} />
      </div>
      <p id={meaningId} className="hint">
        {t(`lifetimeMeaning.${lifetime}`)} {anonymous && t('composer.anonymousMeaning')}
      </p>
    </Form>
  );
}
