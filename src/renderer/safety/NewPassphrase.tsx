import type { ReactNode } from 'react';
import { useTranslation } from 'react-i18next';
import { PassphraseField } from '../ui/PassphraseField.tsx';

export interface Typed {
  first: string;
  again: string;
}

export const NOTHING_TYPED: Typed = { first: '', again: '' };

export function matches({ first, again }: Typed): boolean {
  return first === '' || first === again;
}

/** Asked twice, since a slip of the finger would lock its owner out for good. */
export function NewPassphrase({
  label,
  value,
  onChange,
}: {
  label: string;
  value: Typed;
  onChange(value: Typed): void;
}): ReactNode {
  const { t } = useTranslation('safety');
  return (
    <>
      <PassphraseField
        label={label}
        hint={value.first === '' && t('passphrase.hint')}
        value={value.first}
        onChange={(first) => onChange({ ...value, first })}
      />
      {value.first !== '' && (
        <PassphraseField
          label={t('passphrase.repeat')}
          error={value.first.startsWith(value.again) ? null : t('passphrase.mismatch')}
          value={value.again}
          onChange={(again) => onChange({ ...value, again })}
        />
      )}
    </>
  );
}
