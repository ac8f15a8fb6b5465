import { DOUBT } from '../../doubts'
import type { Warning } from '../../values'
import { assignedLabels } from './assigned-labels'
import { isObjection, type Check, type Finding, type Trial } from './check'
import { copies } from './copies'
import { fileOrder } from './file-order'
import { flatHistogram } from './flat-histogram'
import { frames } from './frames'
import { identicalValues } from './identical-values'
import { histogramRows, lookalikes } from './lookalikes'
import { mergedHistograms } from './merged-histograms'
import { namelessPair } from './nameless-pair'
import { numberedStates } from './numbered-states'
import { pairedCounts } from './paired-counts'
import { polarStates } from './polar-states'
import { pooling } from './pooling'
import { qubitsAsPoints } from './qubits-as-points'
import { runningPhase } from './running-phase'
import { steppedColumns } from './stepped-columns'
import { timeSeries } from './time-series'
import { pointsInTurns } from './turns'
import { twinArrays } from './twin-arrays'
import { wrapping } from './wrapping'

/** Signs that the shots are no independent measurements of what the mapping says. Every import runs all of them. */
const CHECKS: Check[] = [
  identicalValues,
  wrapping,
  copies,
  runningPhase,
  pooling,
  fileOrder,
  qubitsAsPoints,
  pointsInTurns,
  pairedCounts,
  polarStates,
  namelessPair,
  numberedStates,
  steppedColumns,
  twinArrays,
  lookalikes,
  histogramRows,
  mergedHistograms,
  flatHistogram,
  assignedLabels,
  frames,
  timeSeries
]

/** One fault tends to trip the later checks too, so a qubit keeps only the doubts of the first that finds one. */
export function findingsOf(trial: Trial): Finding[] {
  return CHECKS.reduce<Finding[]>((found, check) => {
    const doubted = found.filter(isObjection).map(({ part }) => part)
    const isNew = ({ part }: Finding): boolean =>
      !part || !(doubted.includes(part) || doubted.includes(undefined))
    return [...found, ...check(trial).filter(isNew)]
  }, [])
}

export function asWarning({ message, hint, part, isMild }: Finding): Warning {
  return {
    code: isMild ? 'guessed-mapping' : DOUBT,
    message: part?.title ? `${part.title}: ${message}` : message,
    ...(hint && { hint }),
    ...(part?.qubit !== undefined && { qubit: part.qubit })
  }
}
