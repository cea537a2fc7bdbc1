import { Check, Vote, X } from 'lucide-react';
import type { ReactNode } from 'react';
import { useTranslation } from 'react-i18next';
import type { VoteRecord } from '../../../core/api/monitor.ts';
import { Empty } from '../../ui/Empty.tsx';
import { useFormat } from '../../ui/format.ts';
import { Signal } from '../../ui/Signal.tsx';
import { Card } from '../Card.tsx';
import { useWords } from '../words.ts';

export function LatestVote({ vote }: { vote: VoteRecord | undefined }): ReactNode {
  const { t } = useTranslation('monitor');
  return (
    <Card title={t('vote.latest')} className="latest-vote">
      {vote ? (
        <Outcome vote={vote} />
      ) : (
        <Empty icon={Vote} title={t('vote.noneTitle')}>
          {t('vote.noneText')}
        </Empty>
      )}
    </Card>
  );
}

function Outcome({ vote }: { vote: VoteRecord }): ReactNode {
  const { t } = useTranslation('monitor');
  const { offset, time } = useFormat();
  const words = useWords();
  const { number, rule, reason, drawn, adoptedMs } = vote;
  return (
    <>
      <p className="hint">{t('vote.caption', { number, time: time(vote.time) })}</p>
      <ol className="ballots" aria-label={t('vote.drawn')}>
        {drawn.map(({ link, offsetMs, agreed }, draw) => (
          // biome-ignore lint/suspicious/noArrayIndexKey: one neighbour can be drawn twice
          <li key={draw} data-agreed={agreed}>
            <b>{t('link', { id: link })}</b>
            <span>{offset(offsetMs)}</span>
            <Signal icon={agreed ? Check : X} tone={agreed ? 'good' : 'neutral'}>
              {t(agreed ? 'vote.agreed' : 'vote.differed')}
            </Signal>
          </li>
        ))}
      </ol>
      <dl className="adopted">
        <dt>{t('vote.adopted')}</dt>
        <dd className="figure">{offset(adoptedMs)}</dd>
        <dd>{words('vote.reasons', reason) ?? t('vote.otherReason', { rule, reason })}</dd>
      </dl>
      <p className="hint rule-meaning">{words('clock.ruleMeanings', rule)}</p>
    </>
  );
}
