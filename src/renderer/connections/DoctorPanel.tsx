import { CircleCheck, Stethoscope } from 'lucide-react';
import { type ReactNode, useState } from 'react';
import { useTranslation } from 'react-i18next';
import type { Diagnosis } from '../../core/api/radio.ts';
import { useCommand } from '../node/useCommand.ts';
import { Button } from '../ui/Button.tsx';
import { ErrorText } from '../ui/ErrorText.tsx';
import { Panel } from '../ui/Panel.tsx';
import { Signal } from '../ui/Signal.tsx';
import { Trouble } from './Trouble.tsx';

export function DoctorPanel(): ReactNode {
  const { t } = useTranslation('connections');
  const doctor = useCommand('doctor');
  const [diagnosis, setDiagnosis] = useState<Diagnosis | null>(null);

  async function examine(): Promise<void> {
    if (doctor.busy) return;
    setDiagnosis(null);
    const result = await doctor.run({});
    if (result.ok) setDiagnosis(result.value);
  }

  return (
    <Panel title={t('doctor.title')}>
      <Button icon={Stethoscope} onClick={examine}>
        {t(doctor.busy ? 'doctor.running' : 'doctor.run')}
      </Button>
      {diagnosis && (
        <ul className="stack" aria-live="polite">
          {diagnosis.findings.map(({ check, adapter, problem }) => (
            <li key={`${check} ${adapter}`}>
              {problem ? (
                <Trouble problem={problem} system={diagnosis.system} />
              ) : (
                <Signal icon={CircleCheck} tone="good">
                  {t(`doctor.well.${check}`)}
                </Signal>
              )}
            </li>
          ))}
        </ul>
      )}
      <ErrorText error={doctor.error} />
    </Panel>
  );
}
