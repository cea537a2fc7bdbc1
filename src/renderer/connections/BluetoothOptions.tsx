import type { ReactNode } from 'react';
import { useTranslation } from 'react-i18next';
import { MAX_BLE_LINKS, type Radio } from '../../core/api/radio.ts';
import { useCommand } from '../node/useCommand.ts';
import { Field } from '../ui/Field.tsx';
import { RadioSwitch } from './RadioSwitch.tsx';

const LINK_COUNTS = Array.from({ length: MAX_BLE_LINKS }, (_, index) => index + 1);

/** What a coordinator sets, folded away from everyone else. */
export function BluetoothOptions({ radio: { system, choices, bluetooth } }: { radio: Radio }): ReactNode {
  const { t } = useTranslation('connections');
  const configure = useCommand('configureRadio');
  const chosen = bluetooth.adapters.map(({ name }) => name);
  // A chosen adapter that has been unplugged stays in the list, so that it can be unchosen.
  const offered = bluetooth.present.length > 0 ? [...new Set([...bluetooth.present, ...chosen])] : [];

  function choose(name: string, wanted: boolean): void {
    configure.run({
      bleAdapters: offered.filter((each) => (each === name ? wanted : chosen.includes(each))),
    });
  }

  return (
    <details className="radio-options">
      <summary>{t('options.title')}</summary>
      <div className="stack">
        <Field label={t('options.links')} hint={t('options.linksHint')} error={configure.error}>
          {(control) => (
            <select
              {...control}
              value={choices.bleLinks}
              onChange={(event) => configure.run({ bleLinks: Number(event.target.value) })}
            >
              {LINK_COUNTS.map((count) => (
                <option key={count}>{count}</option>
              ))}
            </select>
          )}
        </Field>
        {offered.length > 1 && (
          <fieldset>
            <legend>{t('options.adapters')}</legend>
            {offered.map((name) => (
              <label key={name} className="row">
                <input
                  type="checkbox"
                  checked={chosen.includes(name)}
                  disabled={chosen.length === 1 && chosen.includes(name)}
                  onChange={(event) => choose(name, event.target.checked)}
                />
                <code dir="ltr">{name}</code>
              </label>
            ))}
          </fieldset>
        )}
        {system === 'linux' && (
          <>
            <RadioSwitch
              choices={choices}
              name="bleBoost"
              label={t('options.boost')}
              hint={t('options.boostHint')}
            />
            <RadioSwitch choices={choices} name="bleTakeAdapter" label={t('options.take')} />
          </>
        )}
      </div>
    </details>
  );
}
