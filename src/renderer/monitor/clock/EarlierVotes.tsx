import { Check, X } from 'lucide-react';
import { memo, type ReactNode } from 'react';
import { useTranslation } from 'react-i18next';
import type { VoteRecord } from '../../../core/api/monitor.ts';
import { useFormat } from '../../ui/format.ts';
import { Card } from '../Card.tsx';
import { useWords } from '../words.ts';

const COLUMNS = ['time', 'drawn', 'adopted', 'moved', 'why'] as const;

export function EarlierVotes({ votes }: { votes: VoteRecord[] }): ReactNode {
  const { t } = useTranslation('monitor');
  return (
    <Card title={t('vote.earlier')}>
      {votes.length === 0 ? (
        <p className="muted">{t('vote.noneEarlier')}</p>
      ) : (
        <table className="table dense">
          <thead>
            <tr>
              {COLUMNS.map((column) => (
                <th key={column} scope="col">
                  {t(`vote.${column}`)}
                </th>
              ))}
            </tr>
          </thead>
          <tbody>
            {votes.map((vote) => (
              <VoteRow key={vote.time} vote={vote} />
            ))}
          </tbody>
        </table>
      )}
    </Card>
  );
}

/** A vote never changes, though each snapshot brings a new copy of it. */
const VoteRow = memo(Row, () => true);

function Row({ vote }: { vote: VoteRecord }): ReactNode {
  const { t } = useTranslation('monitor');
  const { offset, time } = useFormat();
  const words = useWords();
  return (
    <tr>
      <td>{time(vote.time)}</td>
      <td>
        {vote.drawn.map(({ link, offsetMs, agreed }, draw) => {
          const Icon = agreed ? Check : X;
          return (
            // biome-ignore lint/suspicious/noArrayIndexKey: one neighbour can be drawn twice
            <span key={draw} className="ballot" data-agreed={agreed} title={offset(offsetMs)}>
              <Icon role="img" aria-label={t(agreed ? 'vote.agreed' : 'vote.differed')} />
              {t('link', { id: link })}
            </span>
          );
        })}
      </td>
      <td>{offset(vote.adoptedMs)}</td>
      <td>{offset(vote.adoptedMs - vote.beforeMs)}</td>
      <td>{words('vote.shortReasons', vote.reason) ?? vote.reason}</td>
    </tr>
  );
}
