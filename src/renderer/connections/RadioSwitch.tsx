import { type ReactNode, useId } from 'react';
import type { RadioChoices } from '../../core/api/radio.ts';
import { useCommand } from '../node/useCommand.ts';
import { ErrorText } from '../ui/ErrorText.tsx';

interface Props {
  choices: RadioChoices;
  name: 'ble' | 'lan' | 'bleBoost' | 'bleTakeAdapter';
  label: string;
  hint?: string;
}

export function RadioSwitch({ choices, name, label, hint }: Props): ReactNode {
  const configure = useCommand('configureRadio');
  const hintId = useId();
  return (
    <div>
      <label className="radio-switch">
        <input
          type="checkbox"
          role="switch"
          checked={choices[name]}
          aria-checked={choices[name]}
          aria-describedby={hint && hintId}
          onChange={(event) => configure.run({ [name]: event.target.checked })}
        />
        {label}
      </label>
      {hint && (
        <p id={hintId} className="hint">
          {hint}
        </p>
      )}
      <ErrorText error={configure.error} />
    </div>
  );
}
