import type { ReactNode } from 'react';
import { useTranslation } from 'react-i18next';
import { profile } from '../state/profile.ts';
import { useStore } from '../state/store.ts';
import { Page } from '../ui/Page.tsx';
import { AppearancePanel } from './AppearancePanel.tsx';
import { IdentityPanel } from './IdentityPanel.tsx';
import { ProtectionPanel } from './ProtectionPanel.tsx';

export function SettingsScreen(): ReactNode {
  const { t } = useTranslation('settings');
  const me = useStore(profile);
  return (
    <Page title={t('title')}>
      <AppearancePanel />
      {me?.phase === 'open' && (
        <>
          <IdentityPanel current={me.name} />
          <ProtectionPanel protection={me.protection} />
        </>
      )}
    </Page>
  );
}
