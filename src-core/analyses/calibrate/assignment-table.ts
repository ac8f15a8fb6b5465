import type { Calibration } from '../../calibration/calibration'
import { assignmentMatrix } from '../../calibration/levels'
import { LEVELS } from '../../calibration/levels/densities'
import { formatPercentInterval } from '../../numbers'
import { INTERVAL_NOTE } from '../../presentation/glossary'
import type { Table } from '../../presentation/sheet'

export function assignmentTable({ levels }: Calibration): Table | undefined {
  return (
    levels && {
      title: 'Assignment matrix of three levels',
      columns: [{ label: 'Prepared', isText: true }, ...LEVELS.map((level) => ({ label: `Read ${level}` }))],
      rows: assignmentMatrix(levels).map((row, level) => [String(level), ...row.map(formatPercentInterval)]),
      note: `Each held-out shot is read as its likeliest level. ${INTERVAL_NOTE}`
    }
  )
}
