import './app.css';
import type { ReactNode } from 'react';
import { useTranslation } from 'react-i18next';
import type { Profile } from '../../core/api/profile.ts';
import { DemoMark } from '../demo/DemoMark.tsx';
import { demoMode } from '../demo/state.ts';
import { FirstRunScreen } from '../first-run/FirstRunScreen.tsx';
import { connection } from '../node/client.ts';
import { RelayCare } from '../relay/RelayCare.tsx';
import { profile } from '../state/profile.ts';
import { useStore } from '../state/store.ts';
import { CentredPage } from '../ui/CentredPage.tsx';
import { KeychainScreen } from '../unlock/KeychainScreen.tsx';
import { UnlockScreen } from '../unlock/UnlockScreen.tsx';
import { Notices } from './Notices.tsx';
import { StatusBar } from './StatusBar.tsx';
import { Workspace } from './Workspace.tsx';

export function App(): ReactNode {
  const current = useStore(profile);
  const mode = useStore(demoMode);
  const inDemo = mode === 'visit' || mode === 'only';
  // Nothing is shown until it is known whether it must be marked as simulated.
  const ready = current && mode;
  return (
    <div className="app">
      {inDemo && <DemoMark canLeave={mode === 'visit'} />}
      <Notices />
      {current?.phase === 'relay' && <RelayCare />}
      {ready ? screenFor(current, inDemo) : <NoNode />}
      {ready && <StatusBar />}
    </div>
  );
}

function screenFor(current: Profile, inDemo: boolean): ReactNode {
  switch (current.phase) {
    case 'new':
      return <FirstRunScreen />;
    case 'creating':
      return <FirstRunScreen progress={current.progress} />;
    case 'locked':
      return current.keychain ? <KeychainScreen /> : <UnlockScreen />;
    case 'open':
      return current.name === '' ? <FirstRunScreen /> : <Workspace phase="open" inDemo={inDemo} />;
    case 'relay':
      return <Workspace phase="relay" inDemo={inDemo} />;
  }
}

function NoNode(): ReactNode {
  const { t } = useTranslation('app');
  const state = useStore(connection);
  const reason = state === 'connected' ? 'connecting' : state;
  return <CentredPage title={t(`${reason}.title`)} lead={t(`${reason}.lead`)} />;
}
