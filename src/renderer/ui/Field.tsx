import { type ReactNode, useId } from 'react';
import { ErrorText } from './ErrorText.tsx';

interface ControlProps {
  id: string;
  className: string;
  spellCheck: false;
  'aria-invalid': boolean;
  'aria-describedby': string;
}

interface Props {
  label: string;
  hint?: ReactNode;
  error?: string | null;
  /** A button beside the control. */
  action?: ReactNode;
  /** Spread the argument on an input or a textarea: it ties the control to its label, hint and error. */
  children(control: ControlProps): ReactNode;
}

export function Field({ label, hint, error, action, children }: Props): ReactNode {
  const id = useId();
  const notesId = useId();
  return (
    <div className="field">
      <label htmlFor={id}>{label}</label>
      <div className="row">
        {children({
          id,
          className: 'input',
          spellCheck: false,
          'aria-invalid': Boolean(error),
          'aria-describedby': notesId,
        })}
        {action}
      </div>
      <div id={notesId} className="field-notes">
        {hint && <p className="hint">{hint}</p>}
        <ErrorText error={error} />
      </div>
    </div>
  );
}
