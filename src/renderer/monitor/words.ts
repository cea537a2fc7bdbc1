import { useTranslation } from 'react-i18next';

type Table = 'clock.rules' | 'clock.ruleMeanings' | 'vote.reasons' | 'vote.shortReasons' | 'traffic.reasons';

/** The words for a rule or a reason. The node may know more of them than a translation does. */
export function useWords(): (table: Table, code: string) => string | undefined {
  const { t, i18n } = useTranslation('monitor');
  return (table, code) => {
    const key = `${table}.${code}`;
    return i18n.exists(key, { ns: 'monitor' }) ? t(key as 'vote.reasons.kept') : undefined;
  };
}
