import type { ReactNode } from 'react';
import { useTranslation } from 'react-i18next';
import { connection } from '../node/client.ts';
import { WipedBanner } from '../safety/WipedBanner.tsx';
import { dismiss, notices } from '../state/notices.ts';
import { profile } from '../state/profile.ts';
import { useStore } from '../state/store.ts';
import { Banner } from '../ui/Banner.tsx';

export function Notices(): ReactNode {
  const { t } = useTranslation('app');
  const shown = useStore(notices);
  const lost = useStore(connection) === 'lost';
  // Before the node's first answer, the whole window already says that it is missing.
  const hasAnswered = useStore(profile) !== null;
  return (
    <div>
      {lost && hasAnswered && <Banner>{t('lost.banner')}</Banner>}
      <WipedBanner />
      {shown.map(({ text }) => (
        <Banner key={text} onDismiss={() => dismiss(text)}>
          {text}
        </Banner>
      ))}
    </div>
  );
}
