/** Decides what a table's columns are: by the flags, by its header, or by its shape, in that order. */
import type { TraceColumn } from '../../core/api/trace.ts';
import { clockAt, formatWith, type TableFormat, USUAL_COLUMNS } from './columns.ts';
import { quoted } from './fields.ts';
import { findGrid, type Grid } from './grid.ts';
import { columnsNamed, meaningOf } from './header.ts';
import { badLine, badTrace, type TraceFile } from './lines.ts';
import { formatOf, isBounds } from './shapes.ts';

export interface Layout extends Grid {
  format: TableFormat;
  /** One for each field of a row. */
  columns: TraceColumn[];
  /** What the columns are known by. */
  basis: 'columns' | 'header' | 'format' | 'shape';
}

type Naming = Pick<Layout, 'format' | 'columns' | 'basis'>;

const EXAMPLES = 'such as time,node,x,y or a,b,start,end, with "skip" for any other';

export function layoutOf(file: TraceFile, format: TableFormat | undefined): Layout {
  const given = file.options?.columns;
  const grid = findGrid(file, Math.max(clockAt(given ?? (format ? USUAL_COLUMNS[format] : [])), 0));
  const naming = given
    ? asGiven(file, given, format)
    : (byHeader(file, grid, format) ?? byShape(file, grid, format));
  const needed = naming.columns.findLastIndex((column) => column !== 'skip') + 1;
  const width = naming.format === 'events' ? needed : Math.max(grid.width, needed);
  const columns = Array.from({ length: width }, (_, at) => naming.columns[at] ?? 'skip');
  if (naming.format === 'one-movement' && !isBounds(grid.rows[0] ?? []))
    throw badLine(file, grid.firstLine, 'ONE movement begins with "minTime maxTime minX maxX minY maxY"');
  const firstLine = grid.firstLine + (naming.format === 'one-movement' ? 1 : 0);
  return { ...grid, ...naming, columns, width, firstLine };
}

function asGiven(file: TraceFile, columns: TraceColumn[], format: TableFormat | undefined): Naming {
  const implied = formatWith(columns);
  if (!implied) {
    throw badTrace(
      file,
      `cannot be read with --columns ${columns}: name one time or frame, and either node,x,y or node,lat,lon or a,b with perhaps an end, a duration or a state`,
    );
  }
  if (format && formatWith(USUAL_COLUMNS[format]) !== implied)
    throw badTrace(
      file,
      `cannot be read with --format ${format}, since --columns ${columns} are those of ${implied}`,
    );
  return { format: format ?? implied, columns, basis: 'columns' };
}

function byHeader(
  file: TraceFile,
  { header, rows }: Grid,
  format: TableFormat | undefined,
): Naming | undefined {
  if (!header || format === 'one-movement' || rows.some((row) => row[1] === 'conn')) return undefined;
  const columns = columnsNamed(header.cells, rows[0], file.options?.frameRate !== undefined);
  const implied = columns && formatWith(columns);
  if (!implied) return undefined;
  if (format && formatWith(USUAL_COLUMNS[format]) !== implied)
    throw badLine(
      file,
      header.number,
      `the header is of ${implied}, not ${format}: drop --format, or give --columns`,
    );
  return { format: format ?? implied, columns, basis: 'header' };
}

function byShape(file: TraceFile, grid: Grid, stated: TableFormat | undefined): Naming {
  const { header, rows, width, firstLine } = grid;
  const format = stated ?? formatOf(rows, width);
  if (!format && width < 3) {
    throw badLine(
      file,
      firstLine,
      'a trace has rows of "time CONN a b up", "t i j" or "time,node,x,y", or else needs --format or --columns',
    );
  }
  if (!format || (format !== 'events' && width > USUAL_COLUMNS[format].length))
    throw badLine(
      file,
      firstLine,
      `nothing says what its ${width} columns are: name them with --columns, ${EXAMPLES}`,
    );
  const columns: TraceColumn[] = USUAL_COLUMNS[format];
  const meanings = header?.cells.map(meaningOf) ?? [];
  const odd = meanings.some((meaning, at) => meaning && columns[at] !== 'skip' && meaning !== columns[at]);
  if (header && odd && !stated && format !== 'events') {
    const fault =
      meanings.includes('x') !== meanings.includes('y')
        ? 'positions need both an x and a y column'
        : `the header ${quoted(header.text)} does not name a whole trace`;
    throw badLine(file, header.number, `${fault}: name the columns with --columns, ${EXAMPLES}`);
  }
  return { format, columns, basis: stated ? 'format' : 'shape' };
}
