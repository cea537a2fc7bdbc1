import { type ReactNode, useId } from 'react';

interface Props<Value> {
  legend: string;
  options: readonly Value[];
  labelOf(option: Value): string;
  value: Value;
  onChange(value: Value): void;
}

/** One of a few options, all in view. Underneath they are radio buttons, so the arrow keys work. */
export function Choice<Value extends string | number>({
  legend,
  options,
  labelOf,
  value,
  onChange,
}: Props<Value>): ReactNode {
  const name = useId();
  return (
    <div className="choice" role="radiogroup" aria-labelledby={name}>
      <span id={name}>{legend}</span>
      <div className="choice-options">
        {options.map((option) => (
          <label key={option}>
            <input type="radio" name={name} checked={option === value} onChange={() => onChange(option)} />
            {labelOf(option)}
          </label>
        ))}
      </div>
    </div>
  );
}
