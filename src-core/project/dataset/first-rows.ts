import { ROLES, type Mapping } from '../../importing/mapping'
import type { Preview } from '../../importing/preview'
import { plural } from '../../numbers'
import { times } from '../../numerics/arrays'
import { withUnit } from '../../presentation/figure'
import type { Table } from '../../presentation/sheet'

const SIGNS = { minus: '−', plus: '+', third: 'third state' }

/** What each column that is in use stands for. */
function usesOf({
  signal,
  labels,
  stateColumns,
  stateColumn,
  qubit,
  record,
  by,
  herald = []
}: Mapping): Map<string, string> {
  const as = (use: string, names: (string | null)[]): [string, string][] =>
    names.flatMap((name) => (name ? [[name.toLowerCase(), use]] : []))
  return new Map([
    ...(labels === 'column' ? as('state', [stateColumn]) : []),
    ...as('sweep', [by]),
    ...as('qubit', [qubit]),
    ...as('record', [record]),
    ...(labels === 'columns'
      ? ROLES.flatMap((role) => as(`signal, ${SIGNS[role]}`, stateColumns[role].flat()))
      : as('signal', signal.flat())),
    ...as('herald', herald.flat())
  ])
}

/** The file's first rows, with the columns in use marked and in front. */
export function firstRowsTable({ columns, rows, files: [first], mapping, summary }: Preview): Table {
  const uses = usesOf(mapping)
  const used = [...uses.keys()].flatMap((key) => columns.find(({ name }) => name.toLowerCase() === key) ?? [])
  const shown = [...used, ...columns.filter((column) => !used.includes(column))]
  const isMoved = shown.some((column, i) => column !== columns[i])
  return {
    title: `First rows of ${first.name}`,
    columns: shown.map(({ name, unit }) => ({
      label: withUnit(name, unit),
      use: uses.get(name.toLowerCase())
    })),
    rows: times(Math.max(...columns.map(({ head }) => head.length)), (row) =>
      shown.map(({ head }) => head[row] ?? '')
    ),
    note: `${plural(rows, 'row')} in all.${isMoved ? ' The columns in use come first.' : ''}${summary?.traces ? ' Each trace is shown by its mean, or its sum of photons.' : ''}`
  }
}
