import { hasWarning } from '../calibration/calibration'
import type { Comparison, RepetitionRow } from './comparison'
import { RANGES } from '../limits'
import type { Interval } from '../values'
import { formatFixed, formatRate, plural } from '../numbers'

type Findings = Omit<Comparison, 'verdict'>

/** Differences below this are rounding, not gain. */
const NEGLIGIBLE = 0.002

export function hasSignificantGain(rows: RepetitionRow[], shotSaving: Interval): boolean {
  return shotSaving.low > NEGLIGIBLE || rows.slice(1).some(({ ratio }) => ratio.high < 1 - 10 * NEGLIGIBLE)
}

function qubitsSentence(
  { qubitsNeeded: { soft, thresholded }, settings }: Findings,
  rows: RepetitionRow[]
): string {
  const goal = `an error of ${formatRate(settings.target)}`
  const beyond = `more than ${RANGES.maxQubits.max}`
  if (soft === null && thresholded === null)
    return `Neither decoder reaches ${goal} with ${RANGES.maxQubits.max} qubits.`
  if (soft === thresholded)
    return `To reach ${goal}, soft decoding and thresholding both need ${plural(soft ?? 0, 'qubit')}.`
  const counts = `To reach ${goal}, soft decoding needs ${soft === null ? `${beyond} qubits` : plural(soft, 'qubit')} and thresholding needs ${thresholded ?? beyond}`
  const row = rows[Math.min(soft ?? Infinity, thresholded ?? Infinity) - 1]
  if (!row) return `${counts}.`
  // With one qubit the decoders differ on a shot or two, too few for the paired interval.
  const isUnsure =
    row.qubits === 1
      ? row.soft.low < row.thresholded.high && row.thresholded.low < row.soft.high
      : row.ratio.low < 1 && row.ratio.high > 1
  if (isUnsure) return `${counts}, but that difference is within the uncertainty.`
  return row.ratio.low > 1 ? `${counts}: with this model, soft decoding is worse.` : `${counts}.`
}

/** The decimals of a percentage that its interval supports. */
function decimalsOf({ value, low, high }: Interval): number {
  if (high === low) return Math.abs(value) < 0.03 ? 1 : 0
  return high - low >= 0.03 ? 0 : high - low >= 0.002 ? 1 : 2
}

function shotsSentence({ shotSaving }: Findings): string {
  const { value, low, high } = shotSaving
  const percent = (share: number): string => formatFixed(100 * share, decimalsOf(shotSaving))
  const range = (from: number, to: number): string =>
    percent(from) === percent(to)
      ? ''
      : ` (95% interval ${percent(from)}${percent(from).startsWith('−') ? ' to ' : '–'}${percent(to)}%)`
  if (high < 0 && value < -NEGLIGIBLE)
    return `For ⟨σz⟩ soft decoding needs ${percent(-value)}% more shots${range(-high, -low)}.`
  if (low <= 0 || value < NEGLIGIBLE)
    return `For ⟨σz⟩ soft decoding saves no significant share of shots${range(low, high)}.`
  return `For ⟨σz⟩ soft decoding needs ${percent(value)}% fewer shots${range(low, high)}.`
}

/** The comparison in two or three sentences. `rows` may run past the reported N, up to the qubits needed. */
export function verdictOf(findings: Findings, rows = findings.repetition): string {
  if (hasWarning(findings, 'indistinguishable'))
    return 'The two states cannot be told apart in this data, so neither decoder works and there is no gain to claim.'
  if (hasWarning(findings, 'already-thresholded'))
    return 'The data is already thresholded and has no soft information, so there is nothing to gain.'
  if (hasWarning(findings, 'no-overlap')) {
    return 'No overlap was observed: thresholding misread no shot, so these shots give only an upper bound on the error and show no gain from soft decoding.'
  }
  const caveats = [
    hasWarning(findings, 'too-few-shots-for-target')
      ? 'The qubit counts are extrapolated from too few shots.'
      : '',
    findings.basis === 'model' ? 'This rests on the model, since the shots have no labels.' : ''
  ]
  return [qubitsSentence(findings, rows), shotsSentence(findings), ...caveats].filter(Boolean).join(' ')
}
