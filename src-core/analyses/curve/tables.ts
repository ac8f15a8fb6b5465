import type { CsvTable } from '../../presentation/csv'
import { DECODERS, type Interval } from '../../values'
import type { Curve } from './result'

const BY_METHOD = DECODERS.flatMap((name) => [name, `${name}Low`, `${name}High`])
const cellsOf = (interval: Interval | null): (number | undefined)[] => [
  interval?.value,
  interval?.low,
  interval?.high
]

export function pointsTable({ sweep, points }: Curve): CsvTable {
  const hasSeries = points.some(({ isInterleaved }) => isInterleaved)
  return {
    header: [sweep.name, 'shots', ...BY_METHOD, 'fitted', 'residual', ...(hasSeries ? ['interleaved'] : [])],
    rows: points.map((point) => [
      point.x,
      point.shots,
      ...DECODERS.flatMap((decoder) => cellsOf(point[decoder])),
      point.fitted,
      point.residual,
      ...(hasSeries ? [Number(point.isInterleaved ?? false)] : [])
    ])
  }
}

/** A parameter with only a bound has just that end of its soft interval. */
export function parametersTable({ parameters }: Curve): CsvTable {
  return {
    header: ['parameter', 'unit', ...BY_METHOD],
    rows: Object.entries(parameters).map(([key, { unit, soft, thresholded, bound }]) => [
      key,
      unit,
      ...cellsOf(thresholded),
      ...(soft || !bound
        ? cellsOf(soft)
        : 'atLeast' in bound
          ? [null, bound.atLeast, null]
          : [null, null, bound.atMost])
    ])
  }
}
