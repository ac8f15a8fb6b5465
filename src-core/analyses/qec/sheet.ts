import { hasWarning } from '../../calibration/calibration'
import { withDoubts } from '../../doubts'
import {
  formatCount,
  formatInterval,
  formatNumber,
  formatPercent,
  formatPercentInterval,
  formatRate,
  plural
} from '../../numbers'
import { DECODER_NAMES, INTERVAL_NOTE } from '../../presentation/glossary'
import { details, fact, present, type Fact, type Sheet, type Table } from '../../presentation/sheet'
import { mapInterval, type Interval } from '../../values'
import { describeRate } from '../compare/sheet'
import { decodersOf, detectionFigure, logicalErrorFigure, postSelectionFigure } from './figures'
import type { CodeDecoding } from './result'

const LAMBDA_HELP = 'Λ: the factor by which the error per round falls when the distance grows by 2.'

function gainOf(ratio: Interval | null): string {
  if (!ratio) return 'There are too few errors to compare the decoders.'
  if (ratio.low > 1)
    return 'Soft decoding does worse here. Check the calibration, and that the shots hold both logical states.'
  if (ratio.high >= 1) return 'The difference is within the uncertainty.'
  return `That is ${formatPercentInterval(mapInterval(ratio, (each) => 1 - each))} fewer errors.`
}

function headlineOf(result: CodeDecoding): string {
  const { logicalError, ratio, runs, isForecast, source } = result
  const { distance, rounds } = runs[runs.length - 1]
  const [soft, thresholded] = [logicalError.soft, logicalError.thresholded].map(describeRate)
  const code = `${plural(rounds, 'round')}${distance === null ? '' : ` at distance ${distance}`}`
  if (source === 'bits')
    return `The logical error is ${thresholded} after ${code}. The shots are bits already, so soft decoding has nothing to add.`
  return present([
    hasWarning(result, 'calibration-mismatch') &&
      'The calibration does not describe these shots, so the soft figure may be far from the best.',
    `After ${code}, the logical error ${isForecast ? 'would be' : 'is'} ${soft} with soft decoding and ${thresholded} with thresholding.`,
    gainOf(ratio)
  ]).join(' ')
}

function scalingFacts(result: CodeDecoding): Fact[] {
  const { lambda, needed, settings } = result
  const decoders = decodersOf(result)
  const rough = ({ value, low, high }: Interval): string =>
    low === high ? formatCount(value) : `${formatCount(value)} (${formatCount(low)}–${formatCount(high)})`
  return [
    ...(lambda
      ? decoders.map((each) =>
          fact(`Λ, ${each}`, lambda[each] ? formatInterval(lambda[each]) : 'too few errors', LAMBDA_HELP)
        )
      : []),
    ...(needed ? decoders : []).map((decoder) => {
      const own = needed?.[decoder]
      return fact(
        `Qubits for ${formatRate(settings.target)}, ${decoder}`,
        own
          ? `${rough(own.qubits)}${own.isExtrapolated ? ', extrapolated' : ''}`
          : 'not shown to be in reach',
        'The smallest code whose error per round meets the target. Beyond the simulated distances it rests on a constant Λ.'
      )
    })
  ]
}

function runsTable(result: CodeDecoding): Table {
  const decoders = decodersOf(result)
  return {
    title: 'Logical errors',
    columns: [
      { label: result.isForecast ? 'Circuit' : 'Run', isText: true },
      ...['Distance', 'Rounds', 'Shots'].map((label) => ({ label })),
      ...decoders.map((each) => ({ label: DECODER_NAMES[each] })),
      ...(decoders.length > 1 ? [{ label: 'Ratio', help: 'Soft over thresholded, on the same shots.' }] : [])
    ],
    rows: result.runs.map((run) => [
      run.name,
      String(run.distance ?? '—'),
      formatCount(run.rounds),
      formatCount(run.shots),
      ...decoders.map((each) => describeRate(run.logicalError[each])),
      ...(decoders.length > 1 ? [run.ratio ? formatInterval(run.ratio) : '—'] : [])
    ]),
    note: INTERVAL_NOTE
  }
}

function readoutTables({ readouts }: CodeDecoding): Table[] {
  const both = (pair: { minus: number; plus: number } | null): string =>
    pair ? `${formatPercent(pair.minus, 2)} / ${formatPercent(pair.plus, 2)}` : '—'
  const table = {
    title: 'The readout in the model',
    columns: [
      { label: 'Qubit', isText: true },
      { label: 'Misread', help: 'The chance that the threshold misreads a state.' },
      {
        label: 'Real flip from 0 / 1',
        help: 'The qubit itself flips while it is read, which no decoder can see in the signal.'
      },
      {
        label: 'Preparation error left out, 0 / 1',
        help: "It belongs to the calibration, and not to the code's measurements."
      }
    ],
    rows: readouts.map(({ qubit, misread, flips, preparation }) => [
      qubit ?? 'All',
      formatPercent(misread, 2),
      both(flips),
      both(preparation)
    ])
  }
  return readouts.length > 0 ? [table] : []
}

export function codeSheet(result: CodeDecoding): Sheet {
  const { runs, warnings, errorPerRound, settings } = result
  const last = runs[runs.length - 1]
  const noise = [...new Set(runs.flatMap(({ readoutNoise }) => readoutNoise))]
  const backing = [detectionFigure(last), postSelectionFigure(result, last)]
  return {
    headline: withDoubts(headlineOf(result), warnings),
    warnings,
    facts: present([
      ...decodersOf(result).map((each) =>
        fact(`Per round, ${each}`, describeRate(errorPerRound[each]), 'The logical error of one round.')
      ),
      ...scalingFacts(result),
      result.readoutUncertainty !== undefined &&
        fact(
          'Not in the intervals',
          `the calibration's own error rate, known to ±${formatPercent(result.readoutUncertainty, 2)} of itself`,
          'The intervals hold only the scatter of the simulation. The logical error moves by up to (distance + 1)/2 times this share. More calibration shots lower it.'
        ),
      settings.correlated &&
        fact(
          'Matching',
          'correlated, for both',
          'A second pass uses what the first found of errors that come together.'
        ),
      result.isForecast &&
        !settings.circuit &&
        fact(
          'Assumed gate noise',
          formatNumber(settings.noise),
          'Depolarising after each gate and on idle data, and flips after each reset.'
        )
    ]),
    figures: result.isForecast ? [logicalErrorFigure(result)] : [logicalErrorFigure(result), ...backing],
    tables: [runsTable(result)],
    details: [
      ...details('How the readout enters', {
        facts: noise.map((sentence) =>
          fact("The circuit's noise", sentence, 'The readout is never counted twice.')
        ),
        tables: readoutTables(result)
      }),
      ...details('Detection rates, and dropping shots', { figures: result.isForecast ? backing : [] })
    ]
  }
}
