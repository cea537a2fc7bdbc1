import type { ReactNode } from 'react';
import { Field } from './Field.tsx';

interface Props {
  label: string;
  hint?: ReactNode;
  error?: string | null;
  autoFocus?: boolean;
  value: string;
  onChange(value: string): void;
}

export function PassphraseField({ label, hint, error, onChange, ...input }: Props): ReactNode {
  return (
    <Field label={label} hint={hint} error={error}>
      {(control) => (
        <input {...control} {...input} type="password" onChange={(event) => onChange(event.target.value)} />
      )}
    </Field>
  );
}
