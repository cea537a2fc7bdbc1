import type { ReactNode } from 'react';
import { useTranslation } from 'react-i18next';
import type { Abilities, Adapter } from '../../core/api/radio.ts';
import { useFormat } from '../ui/format.ts';

/** The standard's own names, in every language. */
const PHY_NAMES = { '1M': '1M', '2M': '2M', coded: 'Coded' } as const;

export function AdapterAbilities({ abilities }: { abilities: Abilities }): ReactNode {
  const { t } = useTranslation('connections');
  const format = useFormat();
  const { version, roles, phys, dataLength, takesTurns, longRange } = abilities;
  const rows = {
    version,
    roles: format.list(roles.map((role) => t(`abilities.role.${role}`))),
    phys: phys?.map((phy) => PHY_NAMES[phy]).join(' · '),
    dataLength: dataLength && format.count(dataLength),
  };
  return (
    <details className="radio-options">
      <summary>{t('abilities.title')}</summary>
      <dl className="radio-facts">
        {(['version', 'roles', 'phys', 'dataLength'] as const)
          .filter((name) => rows[name])
          .map((name) => (
            <div key={name}>
              <dt>{t(`abilities.${name}`)}</dt>
              <dd>
                <bdi>{rows[name]}</bdi>
              </dd>
            </div>
          ))}
      </dl>
      {!phys && <p className="hint">{t('abilities.untold')}</p>}
      {takesTurns && <p className="hint">{t('abilities.takesTurns')}</p>}
      {longRange && <p className="hint">{t('abilities.longRange')}</p>}
    </details>
  );
}

/** A few are normal in a crowd, so the list is `open` only while there is no neighbour. */
export function AdapterFailures({
  failures,
  open,
}: Pick<Adapter, 'failures'> & { open: boolean }): ReactNode {
  const { t } = useTranslation('connections');
  const format = useFormat();
  if (failures.length === 0) return null;
  return (
    <details className="radio-options" open={open}>
      <summary>{t('failures.title')}</summary>
      <dl className="radio-facts radio-failures">
        {failures.map(({ cause, count }) => (
          <div key={cause}>
            <dt>{t(`failures.${cause}`)}</dt>
            <dd>{t('failures.times', { times: format.count(count) })}</dd>
          </div>
        ))}
      </dl>
    </details>
  );
}
