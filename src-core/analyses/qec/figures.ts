import {
  inPercent,
  uncertain,
  unseen,
  type Axis,
  type Figure,
  type Point,
  type Series
} from '../../presentation/figure'
import { DECODER_NAMES } from '../../presentation/glossary'
import { DECODERS, type Decoder, type Interval } from '../../values'
import type { CodeDecoding, CodeRun } from './result'

const counted = (x: number, rate: Interval): Point => (rate.value > 0 ? uncertain(x, rate) : unseen(x, rate))
const BOUNDS = 'Open points are upper bounds, where no error was seen.'

/** Bits leave only one decoder. */
export function decodersOf({ source }: CodeDecoding): readonly Decoder[] {
  return source === 'bits' ? ['thresholded'] : DECODERS
}

function errorFigure(id: string, title: string, caption: string, [x, y]: Axis[], series: Series[]): Figure {
  const hasBounds = series.some(({ points }) => points.some(({ isBound }) => isBound))
  return {
    id,
    title,
    caption: `${caption}${hasBounds ? ` ${BOUNDS}` : ''}`,
    x,
    y: { ...y, log: true },
    series
  }
}

function seriesOf(
  result: CodeDecoding,
  pointsOf: (decoder: Decoder) => Point[],
  mark: Series['mark'] = 'line-points'
): Series[] {
  return decodersOf(result).map((hue) => ({ label: DECODER_NAMES[hue], hue, mark, points: pointsOf(hue) }))
}

/** Against the distance, else against the rounds; for a single run, the decoders side by side. */
export function logicalErrorFigure(result: CodeDecoding): Figure {
  const { distances, runs } = result
  const origin = `${result.isForecast ? 'Simulated shots' : 'The same shots'}, decoded by minimum-weight matching, with 95% intervals.`
  if (distances)
    return errorFigure(
      'error-by-distance',
      'Error against distance',
      origin,
      [{ label: 'Code distance', whole: true }, { label: 'Logical error per round' }],
      seriesOf(result, (decoder) =>
        distances.map((each) => counted(each.distance, each.errorPerRound[decoder]))
      )
    )
  if (new Set(runs.map(({ rounds }) => rounds)).size > 1)
    return errorFigure(
      'error-by-rounds',
      'Error against rounds',
      origin,
      [{ label: 'Rounds', whole: true }, { label: 'Logical error' }],
      seriesOf(result, (decoder) => runs.map((run) => counted(run.rounds, run.logicalError[decoder])))
    )
  const decoders = decodersOf(result)
  return errorFigure(
    'logical-error',
    'Logical error',
    origin,
    [
      { label: 'Decoder', whole: true, categories: decoders.map((each) => DECODER_NAMES[each]) },
      { label: 'Logical error' }
    ],
    seriesOf(
      result,
      (decoder) => runs.map((run) => counted(decoders.indexOf(decoder), run.logicalError[decoder])),
      'points'
    ).map((series) => ({ ...series, unlisted: true }))
  )
}

export function detectionFigure({ detectionRates, name }: CodeRun): Figure {
  return {
    id: 'detection-rates',
    title: 'Detection rates',
    caption: `How often the detectors of each round fired in ${name}, and how often the circuit and the readout say they should.`,
    x: { label: 'Round', whole: true },
    y: { label: 'Detectors that fired (%)', min: 0 },
    series: [
      {
        label: 'Predicted',
        hue: 'neutral',
        mark: 'line',
        points: detectionRates.map(({ round, predicted }) => ({ x: round, y: 100 * predicted }))
      },
      {
        label: 'Found',
        hue: 'other',
        mark: 'points',
        points: detectionRates.map(({ round, measured }) => uncertain(round, inPercent(measured)))
      }
    ]
  }
}

export function postSelectionFigure(result: CodeDecoding, { postSelection, name }: CodeRun): Figure {
  return errorFigure(
    'dropping-shots',
    'Dropping the least sure shots',
    `The logical error of the shots of ${name} that are left.`,
    [{ label: 'Shots dropped (%)' }, { label: 'Logical error' }],
    seriesOf(result, (decoder) =>
      postSelection[decoder].map(({ kept, error }) => counted(100 * (1 - kept), error))
    )
  )
}
