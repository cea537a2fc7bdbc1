import type { ReactNode } from 'react';
import { useTranslation } from 'react-i18next';
import { conversations } from '../state/conversations.ts';
import { useStore } from '../state/store.ts';
import { Count } from '../ui/Count.tsx';

export function UnreadTotal(): ReactNode {
  const { t } = useTranslation('chat');
  const all = useStore(conversations)?.values() ?? [];
  const count = [...all].reduce((sum, { unread, muted }) => sum + (muted ? 0 : unread), 0);
  return <Count value={count} label={t('unread', { count })} />;
}
