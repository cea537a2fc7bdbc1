import './language.css';
import { Check, Languages } from 'lucide-react';
import { type ReactNode, useState } from 'react';
import { useTranslation } from 'react-i18next';
import type { Settings } from '../../core/api/settings.ts';
import { useCommand } from '../node/useCommand.ts';
import { settings } from '../state/settings.ts';
import { useStore } from '../state/store.ts';
import { Dialog } from '../ui/Dialog.tsx';
import { DialogActions } from '../ui/DialogActions.tsx';
import { ErrorText } from '../ui/ErrorText.tsx';
import { Panel } from '../ui/Panel.tsx';
import { Signal } from '../ui/Signal.tsx';
import { bestMatch, OFFERED, OWN_NAMES } from './languages.ts';

/** For the status bar. Its icon stands for the word "language" to someone who cannot read the window. */
export function LanguageButton(): ReactNode {
  const { t, i18n } = useTranslation('language');
  const [picking, setPicking] = useState(false);
  const close = (): void => setPicking(false);
  return (
    <>
      <button type="button" title={t('title')} aria-haspopup="dialog" onClick={() => setPicking(true)}>
        <Signal icon={Languages}>{OWN_NAMES[bestMatch([i18n.language])]}</Signal>
      </button>
      {picking && (
        <Dialog title={t('title')} onClose={close}>
          <LanguageList onPicked={close} />
          <DialogActions onClose={close} />
        </Dialog>
      )}
    </>
  );
}

export function LanguagePanel(): ReactNode {
  const { t } = useTranslation('language');
  return (
    <Panel title={t('title')}>
      <LanguageList />
    </Panel>
  );
}

function LanguageList({ onPicked }: { onPicked?(): void }): ReactNode {
  const { t, i18n } = useTranslation('language');
  const chosen = useStore(settings)?.language;
  const configure = useCommand('configure');

  async function pick(language: Settings['language']): Promise<void> {
    if ((await configure.run({ language })).ok) onPicked?.();
  }

  return (
    <>
      <div className="languages">
        {OFFERED.map((lng) => (
          <button
            key={lng}
            type="button"
            lang={lng}
            dir={i18n.dir(lng)}
            aria-pressed={lng === chosen}
            onClick={() => pick(lng)}
          >
            <strong>
              {OWN_NAMES[lng]}
              {lng === chosen && <Check aria-hidden />}
            </strong>
            {lng !== 'en' && <span className="hint">{t('modelTranslated', { lng })}</span>}
          </button>
        ))}
        <button type="button" aria-pressed={chosen === 'system'} onClick={() => pick('system')}>
          <strong>
            {t('system')}
            {chosen === 'system' && <Check aria-hidden />}
          </strong>
        </button>
      </div>
      <ErrorText error={configure.error} />
    </>
  );
}
