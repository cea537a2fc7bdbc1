import { Play } from 'lucide-react';
import { type ReactNode, useState } from 'react';
import { useTranslation } from 'react-i18next';
import { ATTACKS, MAX_WATCHED_TRACE_BYTES, MODELS } from '../../core/api/simulator.ts';
import { VOTE_RULES } from '../../core/clock/vote.ts';
import { LIFETIMES } from '../../core/limits.ts';
import { useCommand } from '../node/useCommand.ts';
import { useStore } from '../state/store.ts';
import { Button } from '../ui/Button.tsx';
import { readBase64 } from '../ui/base64.ts';
import { Choice } from '../ui/Choice.tsx';
import { ErrorText } from '../ui/ErrorText.tsx';
import { Field } from '../ui/Field.tsx';
import { Form } from '../ui/Form.tsx';
import { useFormat } from '../ui/format.ts';
import { Panel } from '../ui/Panel.tsx';
import { Toggle } from '../ui/Toggle.tsx';
import { change, draft, fieldsOf, numberOf, requestOf, setUntilConfirmed, wrongFields } from './draft.ts';
import { NumberFields } from './NumberFields.tsx';

const SPEEDS = [1, 10, 60, 0];

export function ScenarioForm({ onStarted }: { onStarted(): void }): ReactNode {
  const { t } = useTranslation('simulator');
  const format = useFormat();
  const current = useStore(draft);
  const simulate = useCommand('simulate');
  const [tried, setTried] = useState(false);
  const [expanded, setExpanded] = useState(false);
  const [traceError, setTraceError] = useState<string | null>(null);
  const { main, more } = fieldsOf(current);

  /** The trace as the request carries it, or why there is none. */
  async function readTrace(file: File | null): Promise<{ name: string; base64: string } | string> {
    if (!file) return t('scenario.traceMissing');
    if (file.size > MAX_WATCHED_TRACE_BYTES)
      return t('scenario.traceTooLarge', { limit: MAX_WATCHED_TRACE_BYTES / 2 ** 20 });
    const base64 = await readBase64(file);
    return base64 === null ? t('scenario.traceUnreadable') : { name: file.name, base64 };
  }

  async function submit(): Promise<void> {
    const wrong = wrongFields(current);
    const trace = current.model === 'trace' ? await readTrace(current.trace) : undefined;
    setTried(true);
    setTraceError(typeof trace === 'string' ? trace : null);
    if (wrong.some((name) => more.includes(name))) setExpanded(true);
    if (wrong.length > 0 || typeof trace === 'string') return;
    if ((await simulate.run({ ...requestOf(current), trace })).ok) onStarted();
  }

  return (
    <Panel title={t('scenario.title')}>
      <Form className="stack sim-form" busy={simulate.busy} onSubmit={submit}>
        <Choice
          legend={t('scenario.model')}
          options={MODELS}
          labelOf={(model) => t(`scenario.models.${model}`)}
          value={current.model}
          onChange={(model) => change({ model })}
        />
        <p className="hint">{t(`scenario.modelHints.${current.model}`)}</p>
        {current.model === 'trace' && (
          <Field
            label={t('scenario.trace')}
            hint={current.trace && <bdi>{current.trace.name}</bdi>}
            error={traceError}
          >
            {(control) => (
              <input
                {...control}
                type="file"
                onChange={(event) => change({ trace: event.target.files?.[0] ?? null })}
              />
            )}
          </Field>
        )}
        <NumberFields names={main} showErrors={tried} />
        {Boolean(numberOf(current, 'attackers')) && (
          <Choice
            legend={t('scenario.attack')}
            options={ATTACKS}
            labelOf={(attack) => t(`scenario.attacks.${attack}`)}
            value={current.attack}
            onChange={(attack) => change({ attack })}
          />
        )}
        <Toggle
          label={t('scenario.untilConfirmed')}
          checked={current.untilConfirmed}
          onChange={setUntilConfirmed}
        />
        <details open={expanded} onToggle={(event) => setExpanded(event.currentTarget.open)}>
          <summary>{t('scenario.more')}</summary>
          <div className="stack">
            <NumberFields names={more} showErrors={tried} />
            <p className="hint">{t('fieldsHint')}</p>
            <Choice
              legend={t('scenario.lifetime')}
              options={LIFETIMES}
              labelOf={(seconds) => format.duration(1000 * seconds)}
              value={current.lifetime}
              onChange={(lifetime) => change({ lifetime })}
            />
            <Choice
              legend={t('scenario.speed')}
              options={SPEEDS}
              labelOf={(speed) =>
                speed > 0 ? t('scenario.times', { factor: speed }) : t('scenario.fastest')
              }
              value={current.speed}
              onChange={(speed) => change({ speed })}
            />
          </div>
        </details>
        <div className="sim-bar">
          <Choice
            legend={t('scenario.vote')}
            options={[...VOTE_RULES, 'both'] as const}
            labelOf={(vote) => (vote === 'both' ? t('scenario.compare') : t(`rules.${vote}`))}
            value={current.vote}
            onChange={(vote) => change({ vote })}
          />
          <Button type="submit" look="primary" icon={Play}>
            {t('scenario.run')}
          </Button>
        </div>
        <ErrorText error={simulate.error} />
      </Form>
    </Panel>
  );
}
