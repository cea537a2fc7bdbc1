/** The key tree along the path to the present: five rows of 32 siblings, each row inside one cell of the last. */
import { Fragment, type ReactNode } from 'react';
import { useTranslation } from 'react-i18next';
import type { Keys, TreeRow } from '../../../core/api/monitor.ts';
import { useFormat } from '../../ui/format.ts';
import { Card } from '../Card.tsx';

type Cell = TreeRow['cells'][number];

const CELLS: Cell[] = ['erased', 'opened', 'held', 'derivable'];

export function KeyTree({ keys: { tree, held } }: { keys: Keys }): ReactNode {
  const { t } = useTranslation('monitor');
  const legend = (
    <ul className="legend">
      {CELLS.map((cell) => (
        <li key={cell}>
          <i className="key-cell" data-state={cell} />
          {t(`keys.cells.${cell}`)}
        </li>
      ))}
      <li>
        <i className="key-cell" data-current />
        {t('keys.current')}
      </li>
    </ul>
  );
  return (
    <Card title={t('keys.tree')} aside={legend} className="key-card">
      <div className="key-tree" dir="ltr">
        {tree.map((row, level) => (
          <Fragment key={row.spanMs}>
            <Row row={row} leaves={level === tree.length - 1} />
            {level < tree.length - 1 && <Funnel row={row} />}
          </Fragment>
        ))}
      </div>
      <p className="hint">{t('keys.treeNote', { count: held })}</p>
    </Card>
  );
}

function Row({ row: { spanMs, cells, current }, leaves }: { row: TreeRow; leaves: boolean }): ReactNode {
  const { t } = useTranslation('monitor');
  const duration = useFormat().duration(spanMs);
  const [erased, , held, derivable] = CELLS.map((state) => cells.filter((cell) => cell === state).length);
  return (
    <>
      <span className="hint" dir="auto" aria-hidden>
        {duration}
      </span>
      <div
        className="key-row"
        role="img"
        aria-label={t('keys.row', { duration, erased, held, derivable })}
        data-leaves={leaves}
      >
        {cells.map((cell, child) => (
          <i
            // biome-ignore lint/suspicious/noArrayIndexKey: a cell is its place in the row
            key={child}
            className="key-cell"
            data-state={cell}
            data-current={child === current || undefined}
          />
        ))}
      </div>
    </>
  );
}

/** Widens from the current cell of one row to the whole of the next. */
function Funnel({ row: { cells, current } }: { row: TreeRow }): ReactNode {
  const { length } = cells;
  return (
    <svg className="key-funnel" viewBox={`0 0 ${length} 1`} preserveAspectRatio="none" aria-hidden>
      <path d={`M${current} 0h1C${current + 1} 1 ${length} 0 ${length} 1H0C0 0 ${current} 1 ${current} 0z`} />
    </svg>
  );
}
