import { ShieldCheck, ShieldOff } from 'lucide-react';
import type { ReactNode } from 'react';
import { useTranslation } from 'react-i18next';
import type { Profile } from '../../core/api/profile.ts';
import { Panel } from '../ui/Panel.tsx';
import { type Look, Signal } from '../ui/Signal.tsx';

type Protection = Extract<Profile, { phase: 'open' }>['protection'];

const LOOKS: Record<Protection, Look> = {
  passphrase: { icon: ShieldCheck, tone: 'good' },
  keychain: { icon: ShieldCheck },
  none: { icon: ShieldOff, tone: 'warning' },
};

export function ProtectionPanel({ protection }: { protection: Protection }): ReactNode {
  const { t } = useTranslation('settings');
  return (
    <Panel title={t('protection.title')}>
      <Signal {...LOOKS[protection]}>{t(`protection.${protection}`)}</Signal>
    </Panel>
  );
}
