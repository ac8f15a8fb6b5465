import Papa from 'papaparse'
import { DECODERS } from '../values'
import { ESTIMATORS } from '../estimation/estimators'
import type { Estimation } from '../estimation/estimate'
import type { Populations } from '../estimation/populations/result'
import type { Figure } from './figure'
import { quantitiesOf } from './quantities'

type CsvCell = string | number | null | undefined

export interface CsvTable {
  header: string[]
  rows: CsvCell[][]
}

/** Text that a spreadsheet would run as a formula gets a leading apostrophe. Numbers stay numbers. */
export function toCsv(header: string[], rows: CsvCell[][]): string {
  return `${Papa.unparse([header, ...rows], { newline: '\n', escapeFormulae: /^\s*[=+\-@]|^[\t\r]/ })}\n`
}

export function figureCsv({ x, y, series }: Figure): string {
  const rows = series.flatMap(({ label, points }) =>
    points.map((point) => [
      label,
      x.categories?.[point.x] ?? point.x,
      ...(point.isBound ? [0, 0, point.y] : [point.y, point.low, point.high])
    ])
  )
  return toCsv(['series', x.label, y.label, 'low', 'high'], rows)
}

export function estimatesTable({ by, groups }: Estimation): CsvTable {
  const names = [...ESTIMATORS, ...ESTIMATORS.map((estimator) => `${estimator}PPlus`)]
  return {
    header: [
      by ?? 'key',
      'shots',
      ...names.flatMap((name) => [name, `${name}Low`, `${name}High`]),
      'shotsSaved',
      'preparationRemoved',
      'preparationRemovedLow',
      'preparationRemovedHigh',
      'driftShift'
    ],
    rows: groups.map((group) => {
      const intervals = [group, group.plusProbability].flatMap((each) =>
        ESTIMATORS.map((estimator) => each[estimator])
      )
      const removed = group.preparationRemoved?.softDecoded
      return [
        group.key,
        group.shots,
        ...intervals.flatMap(({ value, low, high }) => [value, low, high]),
        Math.round(group.shotsSaved),
        removed?.value,
        removed?.low,
        removed?.high,
        group.driftShift
      ]
    })
  }
}

/** A row for each point and each population or correlator. */
export function populationsTable({ by, groups }: Populations): CsvTable {
  return {
    header: [
      by ?? 'key',
      'shots',
      'quantity',
      ...DECODERS.flatMap((name) => [name, `${name}Low`, `${name}High`])
    ],
    rows: groups.flatMap((group) =>
      quantitiesOf(group).map((quantity) => [
        group.key,
        group.shots,
        quantity.code,
        ...DECODERS.flatMap((decoder) => [
          quantity[decoder].value,
          quantity[decoder].low,
          quantity[decoder].high
        ])
      ])
    )
  }
}
