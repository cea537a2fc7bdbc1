import { CircleCheck, Ellipsis, RefreshCw, X } from 'lucide-react';
import { type ReactNode, useState } from 'react';
import { useTranslation } from 'react-i18next';
import type { Tcp } from '../../core/api/tcp.ts';
import { inUsersWords } from '../node/refusal.ts';
import { useCommand } from '../node/useCommand.ts';
import { Button } from '../ui/Button.tsx';
import { ErrorText } from '../ui/ErrorText.tsx';
import { Field } from '../ui/Field.tsx';
import { Form } from '../ui/Form.tsx';
import { IconButton } from '../ui/IconButton.tsx';
import { Panel } from '../ui/Panel.tsx';
import { type Look, Signal } from '../ui/Signal.tsx';

type Peer = Tcp['peers'][number];

const LOOKS: Record<Peer['state'], Look> = {
  connecting: { icon: Ellipsis },
  connected: { icon: CircleCheck, tone: 'good' },
  retrying: { icon: RefreshCw, tone: 'warning' },
};

export function PeersPanel({ peers }: { peers: readonly Peer[] }): ReactNode {
  const { t } = useTranslation('connections');
  const [address, setAddress] = useState('');
  const connect = useCommand('connect');

  async function submit(): Promise<void> {
    const result = await connect.run({ address: address.trim() });
    if (result.ok) setAddress('');
  }

  return (
    <Panel title={t('peers.title')}>
      <Form busy={connect.busy} onSubmit={submit}>
        <Field
          label={t('peers.address')}
          hint={t('peers.hint')}
          error={connect.error}
          action={
            <Button look="primary" type="submit" disabled={address.trim() === ''}>
              {t('peers.connect')}
            </Button>
          }
        >
          {(control) => (
            <input
              {...control}
              dir="ltr"
              placeholder={t('peers.example')}
              value={address}
              onChange={(event) => setAddress(event.target.value)}
            />
          )}
        </Field>
      </Form>
      {peers.length > 0 && (
        <ul>
          {peers.map((peer) => (
            <PeerRow key={peer.address} peer={peer} />
          ))}
        </ul>
      )}
    </Panel>
  );
}

function PeerRow({ peer: { address, state, error } }: { peer: Peer }): ReactNode {
  const { t } = useTranslation('connections');
  const disconnect = useCommand('disconnect');
  return (
    <li className="peer">
      <div>
        <code dir="ltr">{address}</code>
        <Signal {...LOOKS[state]}>{t(`peers.state.${state}`)}</Signal>
        {state !== 'connected' && error && <p className="hint">{inUsersWords('peerFailed', error)}</p>}
        <ErrorText error={disconnect.error} />
      </div>
      <IconButton
        icon={X}
        label={t('peers.remove', { address })}
        onClick={() => disconnect.run({ address })}
      />
    </li>
  );
}
