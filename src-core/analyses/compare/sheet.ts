import { hasWarning } from '../../calibration/calibration'
import { hasBetterCutForEstimate } from './verdict'
import { decodersOf, type AnyDecoder } from '../../decoding/repetition'
import { UNMEASURABLE } from '../../estimation/asymptotic'
import { ESTIMATORS } from '../../estimation/estimators'
import { RANGES } from '../../limits'
import { formatInterval, formatNumber, formatPercentInterval, formatRate } from '../../numbers'
import { DECODER_NAMES, ESTIMATOR_NAMES, HELP, INTERVAL_NOTE } from '../../presentation/glossary'
import { details, fact, type Sheet, type Table } from '../../presentation/sheet'
import { isFeatureless } from '../../presentation/warning-titles'
import { DECODERS, mapInterval, type Interval } from '../../values'
import { errorsFigure, mseFigure, singleModelsFigures } from './figures'
import { repeatsDetails } from './repeats-sheet'
import type { Comparison, FiniteMse, RepetitionRow } from './result'

/** An exact rate, an uncertain one, or the upper bound when no error was counted. */
export function describeRate(rate: Interval): string {
  if (rate.high === rate.low) return formatRate(rate.value)
  return rate.value === 0 ? `< ${formatRate(rate.high, 2)}` : formatInterval(rate)
}

function describeQubits({ qubitsNeeded, qubitsNeededRange }: Comparison, decoder: AnyDecoder): string {
  const { low, high } = qubitsNeededRange[decoder] ?? qubitsNeededRange.thresholded
  const best = qubitsNeeded[decoder] ?? null
  if (best === null) return `> ${RANGES.maxQubits.max}`
  return low === high ? String(best) : `${best} (${high === null ? `${low} or more` : `${low}–${high}`})`
}

/** Smaller differences between the decoders are rounding. */
function withoutRounding(interval: Interval): Interval {
  return mapInterval(interval, (value) =>
    Math.abs(value) < 1e-5 || Math.abs(value - 1) < 1e-5 ? Math.round(value) : value
  )
}

function repetitionTable(comparison: Comparison): Table {
  const { repetition, simulated, basis } = comparison
  const isBound = hasWarning(comparison, 'no-overlap')
  const ratioOf = ({ soft }: RepetitionRow, ratio: Interval | undefined): string => {
    if (!ratio || soft.value === 0 || isFeatureless(comparison)) return '—'
    return basis === 'exact' ? formatNumber(ratio.value) : formatInterval(withoutRounding(ratio))
  }
  const decoders = decodersOf(repetition[0])
  const hasBestCut = decoders.includes('bestCut')
  const isMarked = repetition.some(({ extrapolated }) => Object.values(extrapolated).includes(true))
  return {
    title: 'Logical error',
    columns: [
      { label: 'N', help: HELP.qubits },
      ...decoders.map((decoder) => ({
        label: DECODER_NAMES[decoder],
        ...(decoder === 'bestCut' && { help: HELP.bestCut })
      })),
      { label: 'Soft / thresholded', help: 'Below 1, soft decoding is better.' },
      ...(hasBestCut
        ? [{ label: 'Soft / best cut', help: 'What soft decoding adds to a moved threshold.' }]
        : []),
      ...(simulated ? DECODERS.map((decoder) => ({ label: `${DECODER_NAMES[decoder]}, simulated` })) : [])
    ],
    rows: repetition.map((row, n) => [
      String(row.qubits),
      ...decoders.map((decoder) => {
        const error = row[decoder] ?? row.thresholded
        return (
          (row.extrapolated[decoder] ? '† ' : '') + describeRate(isBound ? { ...error, value: 0 } : error)
        )
      }),
      ratioOf(row, row.ratio),
      ...(hasBestCut ? [ratioOf(row, row.ratioToBestCut)] : []),
      ...(simulated ? DECODERS.map((decoder) => describeRate(simulated[n][decoder])) : [])
    ]),
    note:
      basis === 'exact'
        ? undefined
        : `${INTERVAL_NOTE} The qubits are assumed to be independent.${isMarked ? ' † Extrapolated from too few shots.' : ''}`
  }
}

function mseTable(comparison: Comparison): Table {
  const { scaledMse, settings, bestCutForEstimate: placed } = comparison
  const describe = (mse: Interval): string => (mse.value >= UNMEASURABLE ? 'unbounded' : formatInterval(mse))
  return {
    title: `Estimating ⟨σz⟩ at s₀ = ${formatNumber(settings.s0)}`,
    columns: [
      { label: 'Estimator', isText: true },
      { label: 'N·ζ', help: HELP.scaledMse }
    ],
    rows: ESTIMATORS.map((estimator) => [
      ESTIMATOR_NAMES[estimator],
      describe(scaledMse[estimator])
    ]).toSpliced(
      1,
      0,
      ...(placed && hasBetterCutForEstimate(comparison)
        ? [['Thresholded average, best cut', describe(placed.scaledMse)]]
        : [])
    )
  }
}

function finiteTable(finite: FiniteMse): Table {
  return {
    title: `Simulated records of ${finite.shotsPerRecord} shots`,
    columns: [
      { label: 'Estimator', isText: true },
      { label: 'N·ζ', help: HELP.scaledMse },
      { label: 'Bias' }
    ],
    rows: ESTIMATORS.map((estimator) => [
      ESTIMATOR_NAMES[estimator],
      formatInterval(finite[estimator].scaledMse),
      formatInterval(finite[estimator].bias)
    ]),
    note: INTERVAL_NOTE
  }
}

/** `models` names the other fitted models to lay over the error curves. */
export function comparisonSheet(comparison: Comparison): Sheet {
  const { verdict, warnings, chernoffInformation, chernoffRatio, shotSaving, settings } = comparison
  const isNoise = hasWarning(comparison, 'indistinguishable')
  const gains = [
    fact('Shots saved', formatPercentInterval(withoutRounding(shotSaving)), HELP.shotSaving),
    ...DECODERS.map((decoder) =>
      fact(`Chernoff C, ${decoder}`, formatInterval(chernoffInformation[decoder]), HELP.chernoff)
    ),
    fact('Chernoff ratio', formatInterval(withoutRounding(chernoffRatio)), HELP.chernoffRatio)
  ]
  const tables = [
    repetitionTable(comparison),
    ...(isNoise ? [] : [mseTable(comparison)]),
    ...(comparison.finiteMse ? [finiteTable(comparison.finiteMse)] : [])
  ]
  // The paper's readouts are studied for their numbers, so those stay in view.
  const isFolded = comparison.basis !== 'exact'
  return {
    headline: verdict,
    warnings,
    facts: [
      ...decodersOf(comparison.qubitsNeeded).map((decoder) =>
        fact(
          `Qubits, ${DECODER_NAMES[decoder].toLowerCase()}`,
          describeQubits(comparison, decoder),
          decoder === 'bestCut' ? `${HELP.bestCut} ${HELP.qubitsNeeded}` : HELP.qubitsNeeded
        )
      ),
      ...(isFeatureless(comparison) ? [] : gains),
      ...(settings.encodingError > 0
        ? [fact('Encoding error η', formatNumber(settings.encodingError), HELP.encodingError)]
        : [])
    ],
    figures: [errorsFigure(comparison), ...(isNoise ? [] : [mseFigure(comparison)])],
    tables: isFolded ? [] : tables,
    details: [
      ...details('The curves, in numbers', isFolded ? { tables } : {}, ['too-few-shots-for-target']),
      ...repeatsDetails(comparison),
      ...details('Each single model', { figures: singleModelsFigures(comparison) })
    ]
  }
}
