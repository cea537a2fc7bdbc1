import type { ReactNode } from 'react';
import { useTranslation } from 'react-i18next';
import { useStore } from '../state/store.ts';
import { Field } from '../ui/Field.tsx';
import {
  boundsOf,
  change,
  draft,
  type FieldName,
  isTooShort,
  numberOf,
  shortestDuration,
  textOf,
} from './draft.ts';

export function NumberFields({ names, showErrors }: { names: FieldName[]; showErrors: boolean }): ReactNode {
  const { t } = useTranslation('simulator');
  const current = useStore(draft);

  function errorOf(name: FieldName): string | null {
    if (!showErrors) return null;
    if (numberOf(current, name) !== null) {
      return isTooShort(current, name) ? t('scenario.tooShort', { least: shortestDuration(current) }) : null;
    }
    const { least, most, whole } = boundsOf(name);
    return t(whole ? 'scenario.wholeBetween' : 'scenario.between', { least, most, maximumFractionDigits: 5 });
  }

  return (
    <div className="sim-fields">
      {names.map((name) => (
        <Field key={name} label={t(`fields.${name}`)} error={errorOf(name)}>
          {(control) => (
            <input
              {...control}
              type="number"
              step="any"
              value={textOf(current, name)}
              onChange={(event) => change({ texts: { ...current.texts, [name]: event.target.value } })}
            />
          )}
        </Field>
      ))}
    </div>
  );
}
