import type { ReactNode } from 'react';
import { useTranslation } from 'react-i18next';
import { MAX_NAME_BYTES } from '../../core/limits.ts';
import { ByteCounter } from '../ui/ByteCounter.tsx';
import { byteLength } from '../ui/bytes.ts';
import { Field } from '../ui/Field.tsx';

interface Props {
  value: string;
  onChange(value: string): void;
  error: string | null;
  readOnly?: boolean;
  autoFocus?: boolean;
  action?: ReactNode;
}

export function isUsableName(name: string): boolean {
  const bytes = byteLength(name.trim());
  return bytes > 0 && bytes <= MAX_NAME_BYTES;
}

export function NameField({ value, onChange, error, action, ...input }: Props): ReactNode {
  const { t } = useTranslation('first-run');
  const used = byteLength(value.trim());
  return (
    <Field
      label={t('name')}
      hint={
        <>
          {t('nameHint')} <ByteCounter used={used} limit={MAX_NAME_BYTES} />
        </>
      }
      error={used > MAX_NAME_BYTES ? t('tooLong', { limit: MAX_NAME_BYTES }) : error}
      action={action}
    >
      {(control) => (
        <input
          {...control}
          {...input}
          dir="auto"
          value={value}
          onChange={(event) => onChange(event.target.value)}
        />
      )}
    </Field>
  );
}
