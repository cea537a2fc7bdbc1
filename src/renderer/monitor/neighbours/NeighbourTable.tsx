import { ArrowDown, ArrowUp } from 'lucide-react';
import { type ReactNode, useState } from 'react';
import { useTranslation } from 'react-i18next';
import type { WatchedNeighbour } from '../../../core/api/monitor.ts';
import { useFormat } from '../../ui/format.ts';
import { Signal } from '../../ui/Signal.tsx';
import { Card } from '../Card.tsx';
import { STANDINGS, standingOf } from '../clock/standing.ts';
import { useGradually } from '../useGradually.ts';

/** The columns, each with what it sorts by. */
const COLUMNS = {
  id: ({ id }) => id,
  kind: ({ kind }) => kind.charCodeAt(0),
  signalDbm: ({ signalDbm }) => signalDbm ?? Number.MIN_SAFE_INTEGER,
  ageMs: ({ ageMs }) => ageMs,
  in: ({ rates }) => rates.bytesIn,
  out: ({ rates }) => rates.bytesOut,
  queued: ({ queued }) => queued,
  clockOffsetMs: ({ clockOffsetMs }) => Math.abs(clockOffsetMs ?? 0),
} satisfies Record<string, (neighbour: WatchedNeighbour) => number>;
type Column = keyof typeof COLUMNS;

export function NeighbourTable({ neighbours }: { neighbours: WatchedNeighbour[] }): ReactNode {
  const { t } = useTranslation('monitor');
  const [{ by, rising }, setOrder] = useState({ by: 'id' as Column, rising: true });
  const sorted = neighbours.toSorted((a, b) => (COLUMNS[by](a) - COLUMNS[by](b)) * (rising ? 1 : -1));
  const rows = useGradually(sorted);
  const Arrow = rising ? ArrowUp : ArrowDown;
  return (
    <Card title={t('neighbours.table')}>
      <div className="scroller">
        <table className="table dense">
          <thead>
            <tr>
              {(Object.keys(COLUMNS) as Column[]).map((column) => (
                <th
                  key={column}
                  scope="col"
                  aria-sort={column === by ? (rising ? 'ascending' : 'descending') : undefined}
                >
                  <button
                    type="button"
                    onClick={() => setOrder({ by: column, rising: column === by && !rising })}
                  >
                    {t(`neighbours.columns.${column}`)}
                    {column === by && <Arrow aria-hidden />}
                  </button>
                </th>
              ))}
            </tr>
          </thead>
          <tbody>
            {rows.map((neighbour) => (
              <Row key={neighbour.id} neighbour={neighbour} />
            ))}
          </tbody>
        </table>
      </div>
    </Card>
  );
}

function Row({ neighbour }: { neighbour: WatchedNeighbour }): ReactNode {
  const { t } = useTranslation('monitor');
  const format = useFormat();
  const { id, kind, address, signalDbm, ageMs, rates, queued, clockOffsetMs } = neighbour;
  const standing = standingOf(neighbour);
  const rate = (packets: number, bytes: number): ReactNode => (
    <td>
      {t('perSecond', { value: format.brief(packets) })}
      <small>{t('perSecond', { value: format.bytes(bytes) })}</small>
    </td>
  );
  return (
    <tr>
      <td>
        <b>{t('link', { id })}</b>
      </td>
      <td>
        {t(`neighbours.kinds.${kind}`)}
        <small>
          <bdi title={address}>{address}</bdi>
        </small>
      </td>
      <td>{signalDbm === null ? t('none') : t('neighbours.dbm', { value: signalDbm })}</td>
      <td>{format.duration(ageMs)}</td>
      {rate(rates.packetsIn, rates.bytesIn)}
      {rate(rates.packetsOut, rates.bytesOut)}
      <td>{format.count(queued)}</td>
      <td>
        <Signal {...STANDINGS[standing]}>
          {clockOffsetMs === null ? t('none') : format.offset(clockOffsetMs)}
        </Signal>
        <small>{t(`clock.standing.${standing}`)}</small>
      </td>
    </tr>
  );
}
