import './toggle.css';
import { type ReactNode, useId } from 'react';

interface Props {
  label: string;
  hint?: string;
  checked: boolean;
  onChange(checked: boolean): void;
}

export function Toggle({ label, hint, checked, onChange }: Props): ReactNode {
  const hintId = useId();
  return (
    <div className="toggle">
      <label>
        <input
          type="checkbox"
          role="switch"
          aria-checked={checked}
          aria-describedby={hint && hintId}
          checked={checked}
          onChange={(event) => onChange(event.target.checked)}
        />
        {label}
      </label>
      {hint && (
        <p id={hintId} className="hint">
          {hint}
        </p>
      )}
    </div>
  );
}
