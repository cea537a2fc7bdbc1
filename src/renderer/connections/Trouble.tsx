import { TriangleAlert } from 'lucide-react';
import type { ReactNode } from 'react';
import { useTranslation } from 'react-i18next';
import type { Finding, System } from '../../core/api/radio.ts';
import { Signal } from '../ui/Signal.tsx';

interface Props {
  problem: NonNullable<Finding['problem']>;
  system: System;
}

/** What is wrong, and the remedy on the node's operating system. */
export function Trouble({ problem, system }: Props): ReactNode {
  const { t } = useTranslation('connections');
  return (
    <div>
      <Signal icon={TriangleAlert} tone="warning">
        {t(`problem.${problem}`)}
      </Signal>
      <p className="hint">{t(remedyKey(problem, system))}</p>
    </div>
  );
}

type BySystem = 'noAdapter' | 'switchedOff' | 'noPermission' | 'clock';
type RemedyKey = `remedy.${`${BySystem}.${System}` | Exclude<Props['problem'], `${BySystem}${string}`>}`;

function remedyKey(problem: Props['problem'], system: System): RemedyKey {
  switch (problem) {
    case 'noAdapter':
    case 'switchedOff':
    case 'noPermission':
      return `remedy.${problem}.${system}`;
    case 'clockImpossible':
    case 'clockWentBack':
    case 'clockDisagrees':
      return `remedy.clock.${system}`;
    default:
      return `remedy.${problem}`;
  }
}
