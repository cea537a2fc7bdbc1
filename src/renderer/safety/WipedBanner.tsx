import { CircleCheck } from 'lucide-react';
import type { ReactNode } from 'react';
import { useTranslation } from 'react-i18next';
import { on } from '../node/client.ts';
import { profile } from '../state/profile.ts';
import { createStore, useStore } from '../state/store.ts';
import { Banner } from '../ui/Banner.tsx';

const justWiped = createStore(false);

on('wiped', () => justWiped.set(true));
profile.subscribe(() => {
  const phase = profile.get()?.phase;
  if (phase !== 'new' && phase !== 'relay') justWiped.set(false);
});

/** Whoever wipes is in a hurry, and must not have to guess from the Welcome screen that it worked. */
export function WipedBanner(): ReactNode {
  const { t } = useTranslation('safety');
  return (
    useStore(justWiped) && (
      <Banner icon={CircleCheck} tone="good" onDismiss={() => justWiped.set(false)}>
        {t('wipe.done')}
      </Banner>
    )
  );
}
