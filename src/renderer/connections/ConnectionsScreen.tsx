import './connections.css';
import type { ReactNode } from 'react';
import { useTranslation } from 'react-i18next';
import { useStore } from '../state/store.ts';
import { Page } from '../ui/Page.tsx';
import { ListenPanel } from './ListenPanel.tsx';
import { NeighboursPanel } from './NeighboursPanel.tsx';
import { PeersPanel } from './PeersPanel.tsx';
import { tcp } from './tcp.ts';

export function ConnectionsScreen(): ReactNode {
  const { t } = useTranslation('connections');
  const network = useStore(tcp);
  return (
    <Page title={t('title')} lead={t('lead')}>
      {network && (
        <div className="connection-panels">
          <PeersPanel peers={network.peers} />
          <ListenPanel network={network} />
        </div>
      )}
      <NeighboursPanel />
    </Page>
  );
}
