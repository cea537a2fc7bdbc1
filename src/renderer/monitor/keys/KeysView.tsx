import { Network, ShieldCheck } from 'lucide-react';
import type { ReactNode } from 'react';
import { useTranslation } from 'react-i18next';
import type { Keys, Snapshot } from '../../../core/api/monitor.ts';
import { EPOCH_MS } from '../../../core/clock/epoch.ts';
import { Empty } from '../../ui/Empty.tsx';
import { useFormat } from '../../ui/format.ts';
import { Caution } from '../Caution.tsx';
import { Figure } from '../Figure.tsx';
import { KeyTree } from './KeyTree.tsx';

export function KeysView({ snapshot }: { snapshot: Snapshot }): ReactNode {
  const { t } = useTranslation('monitor');
  const { duration, time } = useFormat();
  const { keys, epoch, rolloverInMs, time: now } = snapshot;
  return (
    <>
      <Assurance keys={keys} now={now} />
      {keys && keys.aheadMs > 0 && (
        <Caution title={t('keys.aheadTitle')}>
          <p>{t('keys.ahead', { duration: duration(keys.aheadMs) })}</p>
        </Caution>
      )}
      <dl className="figures">
        <Figure
          name={t('keys.epoch')}
          note={t('keys.epochNote', { time: time(now + rolloverInMs - EPOCH_MS) })}
        >
          {epoch}
        </Figure>
        <Figure
          name={t('keys.rollover')}
          note={<progress aria-label={t('keys.rollover')} max={EPOCH_MS} value={rolloverInMs} />}
        >
          {duration(rolloverInMs)}
        </Figure>
        {keys && <KeyFigures keys={keys} epoch={epoch} now={now} />}
      </dl>
      {keys ? (
        <KeyTree keys={keys} />
      ) : (
        <Empty icon={Network} title={t('keys.noTree')}>
          {t('keys.noTreeText')}
        </Empty>
      )}
    </>
  );
}

function Assurance({ keys, now }: { keys: Keys | null; now: number }): ReactNode {
  const { t } = useTranslation('monitor');
  const format = useFormat();
  const [oneMinute, time, oneHour] = keys?.safeBefore.map((each) => format.time(each.time, now)) ?? [];
  return (
    <div className="assurance">
      <ShieldCheck aria-hidden />
      <div>
        <p className="statement">{keys ? t('keys.safe', { time }) : t('keys.relay')}</p>
        <p className="hint">{keys ? t('keys.lifetimes', { oneMinute, oneHour }) : t('keys.relayText')}</p>
      </div>
    </div>
  );
}

function KeyFigures({ keys, epoch, now }: { keys: Keys; epoch: number; now: number }): ReactNode {
  const { t } = useTranslation('monitor');
  const { duration, time } = useFormat();
  const { oldestEpoch, erasedAt } = keys;
  return (
    <>
      <Figure
        name={t('keys.readable')}
        note={t('keys.readableNote', { count: Math.max(epoch - oldestEpoch, 0) })}
      >
        {t('keys.readableFrom', { epoch: oldestEpoch })}
      </Figure>
      <Figure
        name={t('keys.erasure')}
        note={
          erasedAt === null
            ? t('keys.noErasureNote')
            : t('keys.erasureNote', { duration: duration(now - erasedAt) })
        }
      >
        {erasedAt === null ? t('keys.noErasure') : time(erasedAt, now)}
      </Figure>
    </>
  );
}
