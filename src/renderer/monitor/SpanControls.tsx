import { Download } from 'lucide-react';
import type { ReactNode } from 'react';
import { useTranslation } from 'react-i18next';
import type { ExportFormat } from '../../core/api/monitor.ts';
import { SPANS, type Span } from '../../core/monitor/spans.ts';
import { call } from '../node/client.ts';
import { notify } from '../state/notices.ts';
import { Button } from '../ui/Button.tsx';
import { Choice } from '../ui/Choice.tsx';
import { download } from '../ui/download.ts';
import { useFormat } from '../ui/format.ts';

const FORMATS: ExportFormat[] = ['csv', 'json'];

/** How far back to look, and the export of just that. */
export function SpanControls({ span, onChange }: { span: Span; onChange(span: Span): void }): ReactNode {
  const { t } = useTranslation('monitor');
  const { duration } = useFormat();
  return (
    <div className="span-controls">
      <Choice
        legend={t('span')}
        options={SPANS}
        labelOf={(each) => duration(each * 1000)}
        value={span}
        onChange={onChange}
      />
      {FORMATS.map((format) => (
        <Button
          key={format}
          look="quiet"
          icon={Download}
          aria-label={t('export.label', { format: t(`export.${format}`) })}
          onClick={() => save(span, format)}
        >
          {t(`export.${format}`)}
        </Button>
      ))}
    </div>
  );
}

async function save(span: Span, format: ExportFormat): Promise<void> {
  const result = await call('exportSeries', { span, format });
  if (result.ok) download(new Blob([result.value.text]), result.value.fileName);
  else notify(result.error);
}
