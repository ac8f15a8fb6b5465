import { ESTIMATORS } from '../../estimation/estimators'
import type { CsvTable } from '../../presentation/csv'
import type { Estimation } from './result'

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
