import './keyboard.css';
import type { ReactNode } from 'react';
import { useTranslation } from 'react-i18next';
import { LOCK_KEYS, WIPE_KEYS } from '../safety/keys.ts';
import { Dialog } from '../ui/Dialog.tsx';
import { DialogActions } from '../ui/DialogActions.tsx';
import { Panel } from '../ui/Panel.tsx';
import { KEYS } from './keys.ts';

const ROWS = [
  ['search', KEYS.search.label],
  ['unread', KEYS.unread.label],
  ['step', 'Alt+↑ / Alt+↓'],
  ['move', '↑ / ↓'],
  ['newLine', 'Shift+Enter'],
  ['details', KEYS.details.label],
  ['add', KEYS.add.label],
  ['group', KEYS.group.label],
  ['card', KEYS.card.label],
  ['title', KEYS.list.label],
  ['lock', LOCK_KEYS.label],
  ['wipe', WIPE_KEYS.label],
] as const;

function ShortcutList(): ReactNode {
  const { t } = useTranslation('keyboard');
  return (
    <dl className="shortcut-list">
      {ROWS.map(([action, keys]) => (
        <div key={action}>
          <dt>{t(action)}</dt>
          <dd>
            <kbd dir="ltr">{keys}</kbd>
          </dd>
        </div>
      ))}
    </dl>
  );
}

export function ShortcutsDialog({ onClose }: { onClose(): void }): ReactNode {
  const { t } = useTranslation('keyboard');
  return (
    <Dialog title={t('title')} onClose={onClose}>
      <ShortcutList />
      <DialogActions onClose={onClose} />
    </Dialog>
  );
}

export function ShortcutsPanel(): ReactNode {
  const { t } = useTranslation('keyboard');
  return (
    <Panel title={t('title')}>
      <ShortcutList />
    </Panel>
  );
}
