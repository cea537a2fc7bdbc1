import type { ReactNode } from 'react';
import type { RadioChoices } from '../../core/api/radio.ts';
import { useCommand } from '../node/useCommand.ts';
import { ErrorText } from '../ui/ErrorText.tsx';
import { Toggle } from '../ui/Toggle.tsx';

interface Props {
  choices: RadioChoices;
  name: 'ble' | 'lan' | 'bleBoost' | 'bleTakeAdapter';
  label: string;
  hint?: string;
}

export function RadioSwitch({ choices, name, label, hint }: Props): ReactNode {
  const configure = useCommand('configureRadio');
  return (
    <div>
      <Toggle
        label={label}
        hint={hint}
        checked={choices[name]}
        onChange={(on) => configure.run({ [name]: on })}
      />
      <ErrorText error={configure.error} />
    </div>
  );
}
