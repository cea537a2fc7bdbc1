import { CircleCheck } from 'lucide-react';
import { type ReactNode, useState } from 'react';
import { useTranslation } from 'react-i18next';
import type { Tcp } from '../../core/api/tcp.ts';
import { inUsersWords } from '../node/refusal.ts';
import { useCommand } from '../node/useCommand.ts';
import { Button } from '../ui/Button.tsx';
import { ErrorText } from '../ui/ErrorText.tsx';
import { Field } from '../ui/Field.tsx';
import { Form } from '../ui/Form.tsx';
import { Panel } from '../ui/Panel.tsx';
import { Signal } from '../ui/Signal.tsx';

/** Every interface, on a fixed port so that the address given to others still holds after a restart. */
const SUGGESTED_ADDRESS = '0.0.0.0:7470';

export function ListenPanel({ network }: { network: Tcp }): ReactNode {
  const { t } = useTranslation('connections');
  const [address, setAddress] = useState(network.listen ?? SUGGESTED_ADDRESS);
  const listen = useCommand('listen');

  if (network.listen === null) {
    return (
      <Panel title={t('listen.title')}>
        <Form busy={listen.busy} onSubmit={() => listen.run({ address: address.trim() })}>
          <Field
            label={t('listen.address')}
            hint={t('listen.hint')}
            error={listen.error ?? (network.listenError && inUsersWords('cannotListen', network.listenError))}
            action={<Button type="submit">{t('listen.start')}</Button>}
          >
            {(control) => (
              <input
                {...control}
                dir="ltr"
                value={address}
                onChange={(event) => setAddress(event.target.value)}
              />
            )}
          </Field>
        </Form>
      </Panel>
    );
  }

  const reachableAt = network.reachableAt.length > 0 ? network.reachableAt : [network.listen];
  return (
    <Panel title={t('listen.title')}>
      <Signal icon={CircleCheck} tone="good">
        {t('listen.accepting')}
      </Signal>
      <div>
        <p className="hint">{t('listen.readOut')}</p>
        <ul className="own-addresses">
          {reachableAt.map((own) => (
            <li key={own}>
              <code dir="ltr">{own}</code>
            </li>
          ))}
        </ul>
      </div>
      <Button onClick={() => listen.run({ address: null })}>{t('listen.stop')}</Button>
      <ErrorText error={listen.error} />
    </Panel>
  );
}
