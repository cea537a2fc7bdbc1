import './safety.css';
import { Flame, Lock, ShieldOff } from 'lucide-react';
import { type ReactNode, useState } from 'react';
import { useTranslation } from 'react-i18next';
import { LanguageButton } from '../language/LanguagePicker.tsx';
import { act } from '../node/act.ts';
import { goTo } from '../state/navigation.ts';
import { isProfileOpen, isScreenLocked, profile } from '../state/profile.ts';
import { useStore } from '../state/store.ts';
import { Signal } from '../ui/Signal.tsx';
import { useShortcut } from '../ui/shortcuts.ts';
import { LOCK_KEYS, WIPE_KEYS } from './keys.ts';
import { useActivity } from './useActivity.ts';
import { WipeDialog } from './Wipe.tsx';

/** Whoever locks by hand may be about to lose the laptop, so this is always the full lock. */
function lock(): void {
  if (isProfileOpen() || isScreenLocked(profile.get())) void act('lock', {});
}

/** Language, lock and wipe, in the same corner of every screen. */
export function SafetyControls(): ReactNode {
  const { t } = useTranslation('safety');
  const me = useStore(profile);
  const [wiping, setWiping] = useState(false);
  const protection = me?.phase === 'open' ? me.protection : null;
  useActivity(protection !== null);
  useShortcut(LOCK_KEYS, lock);
  useShortcut(WIPE_KEYS, () => setWiping(true));
  return (
    <div className="safety-controls">
      <LanguageButton />
      {protection === 'none' && (
        <button type="button" title={t('unprotectedMeaning')} onClick={() => goTo('settings')}>
          <Signal icon={ShieldOff} tone="warning">
            {t('unprotected')}
          </Signal>
        </button>
      )}
      {(protection === 'passphrase' || isScreenLocked(me)) && (
        <button type="button" title={LOCK_KEYS.label} onClick={lock}>
          <Signal icon={Lock}>{t(protection ? 'lock' : 'lockFully')}</Signal>
        </button>
      )}
      {(protection || me?.phase === 'locked') && (
        <button type="button" title={WIPE_KEYS.label} onClick={() => setWiping(true)}>
          <Signal icon={Flame}>{t('wipe.short')}</Signal>
        </button>
      )}
      {wiping && <WipeDialog onClose={() => setWiping(false)} />}
    </div>
  );
}
