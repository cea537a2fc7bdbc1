import type { ReactNode } from 'react';
import { useTranslation } from 'react-i18next';

const TODAY: Intl.DateTimeFormatOptions = { hour: '2-digit', minute: '2-digit', hourCycle: 'h23' };
const EARLIER: Intl.DateTimeFormatOptions = { ...TODAY, day: 'numeric', month: 'short' };

export function Timestamp({ time }: { time: number }): ReactNode {
  const { t } = useTranslation('chat');
  const date = new Date(time);
  const format = date.toDateString() === new Date().toDateString() ? TODAY : EARLIER;
  return <time dateTime={date.toISOString()}>{t('time', { date, formatParams: { date: format } })}</time>;
}
