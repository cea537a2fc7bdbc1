import type { ReactNode } from 'react';
import { useTranslation } from 'react-i18next';
import { TransferPanel } from '../contacts/transfer/TransferPanel.tsx';
import { ShortcutsPanel } from '../keyboard/ShortcutList.tsx';
import { LanguagePanel } from '../language/LanguagePicker.tsx';
import { NotificationsPanel } from '../notifications/NotificationsPanel.tsx';
import { ProtectionPanel } from '../safety/ProtectionPanel.tsx';
import { ReplaceKeyPanel } from '../safety/ReplaceKey.tsx';
import { WipePanel } from '../safety/Wipe.tsx';
import { profile } from '../state/profile.ts';
import { useStore } from '../state/store.ts';
import { Page } from '../ui/Page.tsx';
import { AppearancePanel } from './AppearancePanel.tsx';
import { IdentityPanel } from './IdentityPanel.tsx';
import { SendingPanel } from './SendingPanel.tsx';

export function SettingsScreen(): ReactNode {
  const { t } = useTranslation('settings');
  const me = useStore(profile);
  return (
    <Page title={t('title')}>
      {me?.phase === 'open' && <ProtectionPanel protection={me.protection} name={me.name} />}
      <AppearancePanel />
      <LanguagePanel />
      {me?.phase === 'open' && (
        <>
          <NotificationsPanel />
          <SendingPanel />
          <IdentityPanel current={me.name} />
          <TransferPanel />
          <ShortcutsPanel />
          <ReplaceKeyPanel />
        </>
      )}
      <WipePanel />
    </Page>
  );
}
