import { hasWarning } from '../../calibration/calibration'
import { RANGES } from '../../limits'
import { formatFixed, formatRate, plural } from '../../numbers'
import { DECODERS, type Interval, type Warning } from '../../values'
import type { Comparison, RepetitionRow } from './result'

type Findings = Omit<Comparison, 'verdict'>

/** Differences below this are rounding, not gain. */
const NEGLIGIBLE = 0.002

export function hasSignificantGain(rows: RepetitionRow[], shotSaving: Interval): boolean {
  return shotSaving.low > NEGLIGIBLE || rows.slice(1).some(({ ratio }) => ratio.high < 1 - 10 * NEGLIGIBLE)
}

/** Whether repeated readouts of one qubit need as many as the code needs qubits, and their upper bound at most one more than its. */
function holdsForRepeats({ repeats, qubitsNeeded, qubitsNeededRange }: Findings): boolean {
  if (!repeats || 'problem' in repeats || qubitsNeeded.soft === 1) return false
  return DECODERS.every((decoder) => {
    const needed = repeats.needed[decoder]
    if (needed?.value !== qubitsNeeded[decoder] || needed.high === null) return false
    return needed.high <= (qubitsNeededRange[decoder].high ?? Infinity) + 1
  })
}

function qubitsSentence(findings: Findings, rows: RepetitionRow[]): string {
  const { soft, thresholded } = findings.qubitsNeeded
  const qubits = (count: number): string =>
    plural(count, 'qubit') + (holdsForRepeats(findings) ? ' or repeated readouts' : '')
  const goal = `an error of ${formatRate(findings.settings.target)}`
  const beyond = `more than ${RANGES.maxQubits.max}`
  if (soft === null && thresholded === null)
    return `Neither decoder reaches ${goal} with ${RANGES.maxQubits.max} qubits.`
  if (soft === thresholded)
    return `To reach ${goal}, soft decoding and thresholding both need ${qubits(soft ?? 0)}.`
  const counts = `To reach ${goal}, soft decoding needs ${soft === null ? `${beyond} qubits` : qubits(soft)} and thresholding needs ${thresholded ?? beyond}`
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

/** What moving the threshold gives, and what soft decoding adds to that. */
function bestCutSentence(
  { qubitsNeeded: { soft, thresholded, bestCut } }: Findings,
  rows: RepetitionRow[]
): string {
  if (bestCut === undefined || soft === 1 || (soft === null && bestCut === null)) return ''
  if (bestCut === null) return 'Moving the threshold does not reach it either.'
  const given =
    bestCut < (thresholded ?? Infinity)
      ? `A threshold moved for the code needs ${bestCut}`
      : 'Moving the threshold for the code saves no qubit'
  const ratio = rows[Math.min(soft ?? bestCut, bestCut) - 1]?.ratioToBestCut
  if (soft === null || !ratio || ratio.high > 1 - NEGLIGIBLE || soft > bestCut)
    return bestCut === thresholded && soft !== bestCut
      ? `${given}.`
      : `${given}, and soft decoding adds nothing significant to it.`
  if (soft === bestCut)
    return `${given}; with as many qubits, soft decoding makes ${formatFixed(100 * (1 - ratio.value), 0)}% fewer errors than that.`
  return bestCut < (thresholded ?? Infinity)
    ? `${given}, so soft decoding itself saves ${bestCut - soft}.`
    : `${given}.`
}

function twoCutsSentence({ twoCuts }: Findings): string {
  if (!twoCuts) return ''
  const needs = twoCuts.qubitsNeeded === null ? '' : `: they need ${twoCuts.qubitsNeeded}`
  return `Two cuts, with one state between them, do much better than one${needs}.`
}

/** Whether a cut placed for ⟨σz⟩ takes a real part of what soft decoding saves. */
export function hasBetterCutForEstimate({ shotSaving, bestCutForEstimate }: Findings): boolean {
  const taken = shotSaving.value - (bestCutForEstimate?.shotSaving.value ?? Infinity)
  return shotSaving.low > 0 && taken >= Math.max(0.01, shotSaving.value / 8)
}

/** The decimals of a percentage that its interval supports. */
function decimalsOf({ value, low, high }: Interval): number {
  if (high === low) return Math.abs(value) < 0.03 ? 1 : 0
  return high - low >= 0.03 ? 0 : high - low >= 0.002 ? 1 : 2
}

function shotsSentence({ shotSaving }: Findings): string {
  const { value, low, high } = shotSaving
  const percent = (fraction: number): string => formatFixed(100 * fraction, decimalsOf(shotSaving))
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

function estimateCutSentence(findings: Findings): string {
  const saving = findings.bestCutForEstimate?.shotSaving
  if (!saving || !hasBetterCutForEstimate(findings)) return ''
  const left =
    saving.low > 0
      ? `${formatFixed(100 * saving.value, decimalsOf(saving))}% fewer`
      : 'not significantly fewer'
  return `Against a threshold moved for ⟨σz⟩ it needs ${left}.`
}

/** The comparison in a few sentences. `rows` may also hold those of the qubits needed, past the reported N. */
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
  return [
    qubitsSentence(findings, rows),
    bestCutSentence(findings, rows),
    twoCutsSentence(findings),
    shotsSentence(findings),
    estimateCutSentence(findings),
    ...caveats
  ]
    .filter(Boolean)
    .join(' ')
}

export function boundaryWarnings(s0: number): Warning[] {
  const message =
    'Near s₀ = ±1 the large-N formulas for the MSE hold poorly, since the estimate is constrained there.'
  return Math.abs(s0) > 0.95 ? [{ code: 'near-boundary', message }] : []
}
