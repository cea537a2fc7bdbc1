import './connections.css';
import type { ReactNode } from 'react';
import { useTranslation } from 'react-i18next';
import { useStore } from '../state/store.ts';
import { Page } from '../ui/Page.tsx';
import { BluetoothPanel } from './BluetoothPanel.tsx';
import { DoctorPanel } from './DoctorPanel.tsx';
import { LanPanel } from './LanPanel.tsx';
import { ListenPanel } from './ListenPanel.tsx';
import { NeighboursPanel } from './NeighboursPanel.tsx';
import { PeersPanel } from './PeersPanel.tsx';
import { radio } from './radio.ts';
import { tcp } from './tcp.ts';

export function ConnectionsScreen(): ReactNode {
  const { t } = useTranslation('connections');
  const network = useStore(tcp);
  const air = useStore(radio);
  return (
    <Page title={t('title')} lead={t('lead')}>
      {air && (
        <div className="connection-panels">
          <BluetoothPanel radio={air} />
          <div className="stack connection-column">
            <LanPanel radio={air} />
            <DoctorPanel />
          </div>
        </div>
      )}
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
