import { UserPlus } from 'lucide-react';
import { type ReactNode, useState } from 'react';
import { useTranslation } from 'react-i18next';
import type { Output } from '../../core/api.ts';
import { MAX_CARD_TEXT_BYTES } from '../../core/limits.ts';
import { useCommand } from '../node/useCommand.ts';
import { Button } from '../ui/Button.tsx';
import { byteLength } from '../ui/bytes.ts';
import { Field } from '../ui/Field.tsx';
import { Form } from '../ui/Form.tsx';
import { submitOnEnter } from '../ui/submitOnEnter.ts';

/** `onResult` gets the contact, or null as soon as the form is about another card. */
export function PasteCardForm({
  onResult,
}: {
  onResult(contact: Output<'addContact'> | null): void;
}): ReactNode {
  const { t } = useTranslation('contacts');
  const [card, setCard] = useState('');
  const adding = useCommand('addContact');
  const tooLong = byteLength(card) > MAX_CARD_TEXT_BYTES;
  const ready = card.trim() !== '' && !tooLong;

  function edit(text: string): void {
    setCard(text);
    adding.clearError();
    onResult(null);
  }

  async function submit(): Promise<void> {
    if (!ready) return;
    const result = await adding.run({ card });
    if (!result.ok) return;
    setCard('');
    onResult(result.value);
  }

  return (
    <Form className="paste-card stack" busy={adding.busy} onSubmit={submit}>
      <Field
        label={t('card')}
        hint={t('hint')}
        error={tooLong ? t('tooLong', { limit: MAX_CARD_TEXT_BYTES }) : adding.error}
      >
        {(control) => (
          <textarea
            {...control}
            // biome-ignore lint/a11y/noAutofocus: the user came here to paste
            autoFocus
            dir="ltr"
            rows={8}
            placeholder={t('placeholder')}
            value={card}
            onChange={(event) => edit(event.target.value)}
            onKeyDown={submitOnEnter}
          />
        )}
      </Field>
      <Button look="primary" type="submit" icon={UserPlus} disabled={!ready}>
        {t('add')}
      </Button>
    </Form>
  );
}
