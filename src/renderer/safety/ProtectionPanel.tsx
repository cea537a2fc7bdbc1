import { Check, ShieldCheck, ShieldOff } from 'lucide-react';
import { type ReactNode, useState } from 'react';
import { useTranslation } from 'react-i18next';
import type { Profile } from '../../core/api/profile.ts';
import { useCommand } from '../node/useCommand.ts';
import { settings } from '../state/settings.ts';
import { useStore } from '../state/store.ts';
import { Button } from '../ui/Button.tsx';
import { Choice } from '../ui/Choice.tsx';
import { ErrorText } from '../ui/ErrorText.tsx';
import { Form } from '../ui/Form.tsx';
import { useFormat } from '../ui/format.ts';
import { Panel } from '../ui/Panel.tsx';
import { PassphraseField } from '../ui/PassphraseField.tsx';
import { type Look, Signal } from '../ui/Signal.tsx';
import { LOCK_KEYS } from './keys.ts';
import { matches, NewPassphrase, NOTHING_TYPED } from './NewPassphrase.tsx';

type Protection = Extract<Profile, { phase: 'open' }>['protection'];

const LOOKS: Record<Protection, Look> = {
  passphrase: { icon: ShieldCheck, tone: 'good' },
  keychain: { icon: ShieldCheck },
  none: { icon: ShieldOff, tone: 'warning' },
};
const IDLE_MINUTES = [1, 5, 15, 60, 0];

export function ProtectionPanel({ protection }: { protection: Protection }): ReactNode {
  const { t } = useTranslation('safety');
  return (
    <Panel title={t('passphrase.title')}>
      <Signal {...LOOKS[protection]}>{t(`passphrase.states.${protection}`)}</Signal>
      {protection === 'passphrase' && <AutoLock />}
      <PassphraseForm hasOne={protection === 'passphrase'} />
    </Panel>
  );
}

function PassphraseForm({ hasOne }: { hasOne: boolean }): ReactNode {
  const { t } = useTranslation('safety');
  const [current, setCurrent] = useState('');
  const [typed, setTyped] = useState(NOTHING_TYPED);
  const [saved, setSaved] = useState(false);
  const change = useCommand('setPassphrase');

  async function save(passphrase: string | null): Promise<void> {
    const { ok } = await change.run({ current, passphrase });
    setSaved(ok);
    setCurrent('');
    if (ok) setTyped(NOTHING_TYPED);
  }

  return (
    <Form busy={change.busy} onSubmit={() => save(typed.first)}>
      {hasOne && <PassphraseField label={t('passphrase.current')} value={current} onChange={setCurrent} />}
      <NewPassphrase label={t('passphrase.new')} value={typed} onChange={setTyped} />
      <ErrorText error={change.error} />
      <div className="row">
        <Button type="submit" look="primary" disabled={typed.first === '' || !matches(typed)}>
          {t(hasOne ? 'passphrase.change' : 'passphrase.set')}
        </Button>
        {hasOne && (
          <Button disabled={current === '' || typed.first !== ''} onClick={() => save(null)}>
            {t('passphrase.remove')}
          </Button>
        )}
        <span role="status">
          {saved && typed.first === '' && (
            <Signal icon={Check} tone="good">
              {t('passphrase.saved')}
            </Signal>
          )}
        </span>
      </div>
    </Form>
  );
}

function AutoLock(): ReactNode {
  const { t } = useTranslation('safety');
  const format = useFormat();
  const current = useStore(settings);
  const configure = useCommand('configure');
  return (
    <>
      <Choice
        legend={t('autoLock.label')}
        options={IDLE_MINUTES}
        labelOf={(minutes) => (minutes ? format.duration(minutes * 60_000) : t('autoLock.never'))}
        value={current?.lockAfterMinutes ?? 0}
        onChange={(lockAfterMinutes) => configure.run({ lockAfterMinutes })}
      />
      <p className="hint">{t('autoLock.hint', { keys: LOCK_KEYS.label })}</p>
      <ErrorText error={configure.error} />
    </>
  );
}
