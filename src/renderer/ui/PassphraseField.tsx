import type { ReactNode } from 'react';
import { Field } from './Field.tsx';

interface Props {
  label: string;
  hint?: ReactNode;
  error?: string | null;
  action?: ReactNode;
  autoFocus?: boolean;
  value: string;
  onChange(value: string): void;
}

export function PassphraseField({ label, hint, error, action, onChange, ...input }: Props): ReactNode {
  return (
    <Field label={label} hint={hint} error={error} action={action}>
      {(control) => (
        <input {...control} {...input} type="password" onChange={(event) => onChange(event.target.value)} />
      )}
    </Field>
  );
}
