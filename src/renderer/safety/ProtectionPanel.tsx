import { ShieldCheck, ShieldOff } from 'lucide-react';
import type { ReactNode } from 'react';
import { useTranslation } from 'react-i18next';
import type { Profile } from '../../core/api/profile.ts';
import { Disclosure } from '../ui/Disclosure.tsx';
import { Panel } from '../ui/Panel.tsx';
import { type Look, Signal } from '../ui/Signal.tsx';
import { LockSettings } from './LockSettings.tsx';
import { PassphraseForm } from './PassphraseForm.tsx';

type Protection = Extract<Profile, { phase: 'open' }>['protection'];

const LOOKS: Record<Protection, Look> = {
  passphrase: { icon: ShieldCheck, tone: 'good' },
  keychain: { icon: ShieldCheck },
  none: { icon: ShieldOff, tone: 'warning' },
};

export function ProtectionPanel({ protection, name }: { protection: Protection; name: string }): ReactNode {
  const { t } = useTranslation('safety');
  return (
    <Panel title={t('passphrase.title')}>
      <Signal {...LOOKS[protection]}>{t(`passphrase.states.${protection}`)}</Signal>
      {protection === 'passphrase' ? (
        <>
          <LockSettings />
          <Disclosure summary={t('passphrase.change')}>
            <OwnPassphrase hasOne name={name} />
          </Disclosure>
          <DuressPassphrase />
        </>
      ) : (
        <OwnPassphrase hasOne={false} name={name} />
      )}
    </Panel>
  );
}

function OwnPassphrase({ hasOne, name }: { hasOne: boolean; name: string }): ReactNode {
  const { t } = useTranslation('safety');
  const words = {
    label: t('passphrase.new'),
    set: t(hasOne ? 'passphrase.change' : 'passphrase.set'),
    remove: t('passphrase.remove'),
  };
  return <PassphraseForm command="setPassphrase" needsCurrent={hasOne} words={words} name={name} />;
}

/** It reads the same whether one is set or not: the node does not say, and its files do not show it. */
function DuressPassphrase(): ReactNode {
  const { t } = useTranslation('safety');
  const words = {
    label: t('duress.title'),
    hint: t('duress.hint'),
    set: t('duress.set'),
    remove: t('duress.remove'),
  };
  return (
    <Disclosure summary={t('duress.title')}>
      <p>{t('duress.meaning')}</p>
      <p className="hint">{t('duress.limits')}</p>
      <PassphraseForm command="setDuressPassphrase" needsCurrent words={words} />
    </Disclosure>
  );
}
