import { type ChangeEvent, type ReactNode, useState } from 'react';
import { useTranslation } from 'react-i18next';
import { Button } from '../ui/Button.tsx';
import { Field } from '../ui/Field.tsx';
import { Form } from '../ui/Form.tsx';
import { submitOnEnter } from '../ui/submitOnEnter.ts';
import { consider, forgetRefusal } from './offer.ts';

export function PasteCardForm(): ReactNode {
  const { t } = useTranslation('contacts');
  const [text, setText] = useState('');
  const ready = text.trim() !== '';

  function edit({ target: { value }, nativeEvent }: ChangeEvent<HTMLTextAreaElement>): void {
    setText(value);
    const arrivedWhole =
      nativeEvent instanceof InputEvent && /^insertFrom(Paste|Drop)/.test(nativeEvent.inputType);
    if (arrivedWhole && value.trim() !== '') void consider(value);
    else forgetRefusal();
  }

  return (
    <Form className="paste-card stack" onSubmit={() => ready && consider(text)}>
      <Field label={t('card')} hint={t('hint')}>
        {(control) => (
          <textarea
            {...control}
            // biome-ignore lint/a11y/noAutofocus: so that a card can be pasted at once
            autoFocus
            dir="ltr"
            rows={4}
            placeholder={t('placeholder')}
            value={text}
            onChange={edit}
            onKeyDown={submitOnEnter}
          />
        )}
      </Field>
      <Button type="submit" disabled={!ready}>
        {t('continue')}
      </Button>
    </Form>
  );
}
