import { Bell } from 'lucide-react';
import { type ReactNode, useState } from 'react';
import { useTranslation } from 'react-i18next';
import type { Settings } from '../../core/api/settings.ts';
import { act } from '../node/act.ts';
import { settings } from '../state/settings.ts';
import { useStore } from '../state/store.ts';
import { Button } from '../ui/Button.tsx';
import { Choice } from '../ui/Choice.tsx';
import { Panel } from '../ui/Panel.tsx';
import { notificationPermission } from './notifications.ts';

const LEVELS: readonly Settings['notifications'][] = ['off', 'nothing', 'name', 'nameAndText'];

export function NotificationsPanel(): ReactNode {
  const { t } = useTranslation('notifications');
  const level = useStore(settings)?.notifications ?? 'off';
  const [permission, setPermission] = useState(notificationPermission);
  return (
    <Panel title={t('title')}>
      <Choice
        legend={t('show')}
        options={LEVELS}
        labelOf={(option) => t(`levels.${option}`)}
        value={level}
        onChange={(notifications) => act('configure', { notifications })}
      />
      <p className="hint">{t('hint')}</p>
      {level !== 'off' && permission === 'denied' && <p>{t('denied')}</p>}
      {level !== 'off' && permission === 'default' && (
        <div className="row">
          <Button icon={Bell} onClick={() => Notification.requestPermission().then(setPermission)}>
            {t('allow')}
          </Button>
        </div>
      )}
    </Panel>
  );
}
