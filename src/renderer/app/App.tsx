import './app.css';
import type { ReactNode } from 'react';
import { useTranslation } from 'react-i18next';
import type { Profile } from '../../core/api/profile.ts';
import { FirstRunScreen } from '../first-run/FirstRunScreen.tsx';
import { connection } from '../node/client.ts';
import { profile } from '../state/profile.ts';
import { useStore } from '../state/store.ts';
import { Doorway } from '../ui/Doorway.tsx';
import { UnlockScreen } from '../unlock/UnlockScreen.tsx';
import { Notices } from './Notices.tsx';
import { StatusBar } from './StatusBar.tsx';
import { Workspace } from './Workspace.tsx';

export function App(): ReactNode {
  const current = useStore(profile);
  return (
    <div className="app">
      <Notices />
      {current ? screenFor(current) : <NoNode />}
      {current && <StatusBar />}
    </div>
  );
}

function screenFor(current: Profile): ReactNode {
  switch (current.phase) {
    case 'new':
      return <FirstRunScreen />;
    case 'creating':
      return <FirstRunScreen progress={current.progress} />;
    case 'locked':
      return <UnlockScreen />;
    case 'open':
      return current.name === '' ? <FirstRunScreen /> : <Workspace phase="open" />;
    case 'relay':
      return <Workspace phase="relay" />;
  }
}

function NoNode(): ReactNode {
  const { t } = useTranslation('app');
  const state = useStore(connection);
  const reason = state === 'connected' ? 'connecting' : state;
  return <Doorway title={t(`${reason}.title`)} lead={t(`${reason}.lead`)} />;
}
