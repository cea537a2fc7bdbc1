import './safety.css';
import { Dices, ShieldCheck, ShieldHalf, ShieldOff } from 'lucide-react';
import type { ReactNode } from 'react';
import { useTranslation } from 'react-i18next';
import { Button } from '../ui/Button.tsx';
import { PassphraseField } from '../ui/PassphraseField.tsx';
import { type Look, Signal } from '../ui/Signal.tsx';
import type { Strength } from './strength/rate.ts';
import { useAdviser } from './strength/useAdviser.ts';

export interface Typed {
  first: string;
  again: string;
  /** `first` was made for the user, who has to see it. */
  suggested?: true;
}

export const NOTHING_TYPED: Typed = { first: '', again: '' };

export function matches({ first, again }: Typed): boolean {
  return first === '' || first === again;
}

const LOOKS: Record<Strength, Look> = {
  weak: { icon: ShieldOff, tone: 'warning' },
  fair: { icon: ShieldHalf },
  strong: { icon: ShieldCheck, tone: 'good' },
};

interface Props {
  label: string;
  /** Shown until something is typed. */
  hint?: string;
  /** The user's name, which is the first thing that anyone would guess. */
  name?: string;
  value: Typed;
  onChange(value: Typed): void;
}

/** Asked twice, since a slip of the finger would lock its owner out for good. A suggested one is typed once. */
export function NewPassphrase({ label, hint, name = '', value, onChange }: Props): ReactNode {
  const { t } = useTranslation('safety');
  const { first, again, suggested } = value;
  const { strength, suggest } = useAdviser(first, name, (words) =>
    onChange({ first: words, again: '', suggested: true }),
  );
  return (
    <>
      <PassphraseField
        label={label}
        hint={
          <span aria-live="polite">
            {first === '' && (hint ?? t('passphrase.hint'))}
            {suggested && t('passphrase.memorise')}
            {!suggested && strength && (
              <Signal {...LOOKS[strength]}>{t(`passphrase.strength.${strength}`)}</Signal>
            )}
          </span>
        }
        action={
          <Button icon={Dices} onClick={suggest}>
            {t('passphrase.suggest')}
          </Button>
        }
        value={first}
        onChange={(typed) => onChange({ first: typed, again })}
      />
      {suggested && (
        <code className="suggested-passphrase" dir="ltr">
          {first}
        </code>
      )}
      {first !== '' && (
        <PassphraseField
          label={t('passphrase.repeat')}
          error={first.startsWith(again) ? null : t('passphrase.mismatch')}
          value={again}
          onChange={(typed) => onChange({ ...value, again: typed })}
        />
      )}
    </>
  );
}
