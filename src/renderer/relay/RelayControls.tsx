import { Network } from 'lucide-react';
import type { ReactNode } from 'react';
import { useTranslation } from 'react-i18next';
import { act } from '../node/act.ts';
import { useCommand } from '../node/useCommand.ts';
import { goTo } from '../state/navigation.ts';
import { settings } from '../state/settings.ts';
import { useStore } from '../state/store.ts';
import { Button } from '../ui/Button.tsx';
import { ErrorText } from '../ui/ErrorText.tsx';
import { Toggle } from '../ui/Toggle.tsx';

export function RelayControls(): ReactNode {
  const { t } = useTranslation('relay');
  const current = useStore(settings);
  const mode = useCommand('setRelayMode');
  const onDesktop = window.fosam !== undefined;
  const switches = onDesktop ? (['keepAwake', 'startAtLogin'] as const) : (['keepAwake'] as const);
  if (!current) return null;
  return (
    <div className="board-lead relay-controls">
      <div>
        <div className="switches">
          {switches.map((name) => (
            <Toggle
              key={name}
              label={t(name)}
              checked={current[name]}
              onChange={(on) => act('configure', { [name]: on })}
            />
          ))}
        </div>
        <p className="hint">{t(onDesktop ? 'inTray' : 'inBrowser')}</p>
        <ErrorText error={mode.error} />
      </div>
      <div className="row">
        <Button icon={Network} onClick={() => goTo('connections')}>
          {t('connect')}
        </Button>
        {/* `fosam relay` is a relay without that setting, and cannot become anything else. */}
        {current.relayMode && <Button onClick={() => mode.run({ on: false })}>{t('leave')}</Button>}
      </div>
    </div>
  );
}
