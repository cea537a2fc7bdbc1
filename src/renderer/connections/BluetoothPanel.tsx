import { Bluetooth, Ellipsis } from 'lucide-react';
import type { ReactNode } from 'react';
import { useTranslation } from 'react-i18next';
import type { Adapter, Radio } from '../../core/api/radio.ts';
import { useCommand } from '../node/useCommand.ts';
import { Button } from '../ui/Button.tsx';
import { ErrorText } from '../ui/ErrorText.tsx';
import { Panel } from '../ui/Panel.tsx';
import { Signal } from '../ui/Signal.tsx';
import { AdapterAbilities, AdapterFailures } from './AdapterDetails.tsx';
import { BluetoothOptions } from './BluetoothOptions.tsx';
import { RadioSwitch } from './RadioSwitch.tsx';
import { Trouble } from './Trouble.tsx';

export function BluetoothPanel({ radio }: { radio: Radio }): ReactNode {
  const { t } = useTranslation('connections');
  const { system, choices, bluetooth } = radio;
  const { adapters, problem, state } = bluetooth;
  const has = (wanted: Adapter['problem']): boolean => adapters.some((each) => each.problem === wanted);
  return (
    <Panel title={t('bluetooth.title')}>
      <RadioSwitch choices={choices} name="ble" label={t('bluetooth.use')} hint={t('bluetooth.hint')} />
      <div className="stack" aria-live="polite">
        {adapters.length === 0 && problem && <Trouble problem={problem} system={system} />}
        {adapters.map((adapter) => (
          <div key={adapter.name}>
            {adapters.length > 1 && <code dir="ltr">{adapter.name}</code>}
            <AdapterState adapter={adapter} radio={radio} />
          </div>
        ))}
      </div>
      {has('inUse') && <Remedy command="takeAdapter" />}
      {has('noPermission') && system === 'linux' && <Remedy command="grantBluetooth" />}
      {state === 'unavailable' && <p className="hint">{t('bluetooth.networkStillWorks')}</p>}
      {choices.ble && <BluetoothOptions radio={radio} />}
    </Panel>
  );
}

function AdapterState({ adapter, radio }: { adapter: Adapter; radio: Radio }): ReactNode {
  const { t } = useTranslation('connections');
  const { problem, state, links, power, abilities, advertising, failures } = adapter;
  if (problem) return <Trouble problem={problem} system={radio.system} />;
  const isHidden = advertising === 'refused' || abilities?.roles.includes('peripheral') === false;
  return (
    <div className="stack">
      <div>
        {state === 'on' ? (
          <Signal icon={Bluetooth} tone="good">
            {t('bluetooth.on', { links, slots: radio.choices.bleLinks })}
          </Signal>
        ) : (
          <Signal icon={Ellipsis}>{t('bluetooth.starting')}</Signal>
        )}
        {power && (
          <p className="hint">
            {t(`bluetooth.power.${power.control}`)}{' '}
            {power.dBm !== null && t('bluetooth.power.level', { dBm: power.dBm })}
          </p>
        )}
      </div>
      {isHidden && <Trouble problem="notAdvertising" system={radio.system} />}
      {/* Counts that keep changing are not worth reading out. */}
      <div className="stack" aria-live="off">
        <AdapterFailures failures={failures} open={links === 0} />
        {abilities && <AdapterAbilities abilities={abilities} />}
      </div>
    </div>
  );
}

function Remedy({ command }: { command: 'takeAdapter' | 'grantBluetooth' }): ReactNode {
  const { t } = useTranslation('connections');
  const remedy = useCommand(command);
  return (
    <>
      <Button look="primary" aria-busy={remedy.busy} onClick={() => remedy.busy || remedy.run({})}>
        {t(`bluetooth.${command}`)}
      </Button>
      <ErrorText error={remedy.error} />
    </>
  );
}
