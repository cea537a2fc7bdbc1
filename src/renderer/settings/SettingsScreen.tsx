import type { ReactNode } from 'react';
import { useTranslation } from 'react-i18next';
import { ProtectionPanel } from '../safety/ProtectionPanel.tsx';
import { ReplaceKeyPanel } from '../safety/ReplaceKey.tsx';
import { WipePanel } from '../safety/Wipe.tsx';
import { profile } from '../state/profile.ts';
import { useStore } from '../state/store.ts';
import { Page } from '../ui/Page.tsx';
import { AppearancePanel } from './AppearancePanel.tsx';
import { IdentityPanel } from './IdentityPanel.tsx';

export function SettingsScreen(): ReactNode {
  const { t } = useTranslation('settings');
  const me = useStore(profile);
  return (
    <Page title={t('title')}>
      {me?.phase === 'open' && <ProtectionPanel protection={me.protection} />}
      <AppearancePanel />
      {me?.phase === 'open' && (
        <>
          <IdentityPanel current={me.name} />
          <ReplaceKeyPanel />
        </>
      )}
      <WipePanel />
    </Page>
  );
}
