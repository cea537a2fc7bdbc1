import { Check } from 'lucide-react';
import { type ReactNode, useState } from 'react';
import { useTranslation } from 'react-i18next';
import { useCommand } from '../node/useCommand.ts';
import { Button } from '../ui/Button.tsx';
import { ErrorText } from '../ui/ErrorText.tsx';
import { Form } from '../ui/Form.tsx';
import { PassphraseField } from '../ui/PassphraseField.tsx';
import { Signal } from '../ui/Signal.tsx';
import { matches, NewPassphrase, NOTHING_TYPED } from './NewPassphrase.tsx';

interface Props {
  command: 'setPassphrase' | 'setDuressPassphrase';
  needsCurrent: boolean;
  words: { label: string; hint?: string; set: string; remove: string };
  name?: string;
}

/** Sets, changes or removes a passphrase. */
export function PassphraseForm({ command, needsCurrent, words, name }: Props): ReactNode {
  const { t } = useTranslation('safety');
  const [current, setCurrent] = useState('');
  const [typed, setTyped] = useState(NOTHING_TYPED);
  const [saved, setSaved] = useState(false);
  const change = useCommand(command);

  async function save(passphrase: string | null): Promise<void> {
    const { ok } = await change.run({ current, passphrase });
    setSaved(ok);
    setCurrent('');
    if (ok) setTyped(NOTHING_TYPED);
  }

  return (
    <Form busy={change.busy} onSubmit={() => save(typed.first)}>
      {needsCurrent && (
        <PassphraseField label={t('passphrase.current')} value={current} onChange={setCurrent} />
      )}
      <NewPassphrase label={words.label} hint={words.hint} name={name} value={typed} onChange={setTyped} />
      <ErrorText error={change.error} />
      <div className="row wrap">
        <Button type="submit" look="primary" disabled={typed.first === '' || !matches(typed)}>
          {words.set}
        </Button>
        {needsCurrent && (
          <Button disabled={current === '' || typed.first !== ''} onClick={() => save(null)}>
            {words.remove}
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
