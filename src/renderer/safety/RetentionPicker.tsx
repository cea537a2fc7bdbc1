import type { ReactNode } from 'react';
import { useTranslation } from 'react-i18next';
import { type Conversation, RETENTIONS, type Retention } from '../../core/api/chat.ts';
import { act } from '../node/act.ts';
import { useFormat } from '../ui/format.ts';

export function RetentionPicker({ conversation }: { conversation: Conversation }): ReactNode {
  const { t } = useTranslation(['safety', 'chat']);
  const format = useFormat();

  function choose(retention: Retention | undefined): void {
    if (retention) void act('setRetention', { conversation: conversation.id, retention });
  }

  return (
    <div className="field">
      <label className="retention">
        {t('retention.label')}
        <select
          className="select"
          value={conversation.retention}
          onChange={(event) => choose(RETENTIONS[event.target.selectedIndex])}
        >
          {RETENTIONS.map((option) => (
            <option key={option} value={option}>
              {typeof option === 'number' ? format.longDuration(option * 1000) : t(`retention.${option}`)}
            </option>
          ))}
        </select>
      </label>
      <p className="hint">{t(`chat:retention.${conversation.retention}`)}</p>
    </div>
  );
}
