import { Timer } from 'lucide-react';
import type { ReactNode } from 'react';
import { useTranslation } from 'react-i18next';
import { type Conversation, RETENTIONS, type Retention } from '../../core/api/chat.ts';
import { act } from '../node/act.ts';
import { useFormat } from '../ui/format.ts';

export function RetentionPicker({ conversation }: { conversation: Conversation }): ReactNode {
  const { t } = useTranslation('safety');
  const format = useFormat();

  function choose(retention: Retention | undefined): void {
    if (retention) void act('setRetention', { conversation: conversation.id, retention });
  }

  return (
    <label className="retention" title={t('retention.label')}>
      <Timer aria-hidden />
      <select
        aria-label={t('retention.label')}
        value={conversation.retention}
        onChange={(event) => choose(RETENTIONS[event.target.selectedIndex])}
      >
        {RETENTIONS.map((option) => (
          <option key={option} value={option}>
            {typeof option === 'number' ? format.duration(option * 1000) : t(`retention.${option}`)}
          </option>
        ))}
      </select>
    </label>
  );
}
