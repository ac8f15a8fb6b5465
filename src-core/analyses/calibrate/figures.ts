import type { Calibration } from '../../calibration/calibration'
import { sum } from '../../numerics/arrays'
import { binomialInterval } from '../../numerics/intervals'
import { mapInterval, perState, STATE_SIGN, STATES, type Pair, type State } from '../../values'
import {
  atX,
  atY,
  curve,
  inPercent,
  steps,
  uncertain,
  unseen,
  withUnit,
  type Axis,
  type Figure,
  type Series
} from '../../presentation/figure'
import { LABEL_NAMES } from '../../presentation/glossary'
import { present } from '../../presentation/sheet'

function signalAxis({ signal: { names, unit }, histogram: { edges }, frame }: Calibration): Axis {
  const name =
    names.length === 2
      ? 'Projected signal O'
      : names[0] !== 'O'
        ? names[0]
        : frame.counts
          ? 'Counts O'
          : 'Signal O'
  return { label: withUnit(name, unit), min: edges[0], max: edges[edges.length - 1] }
}

function centres(edges: number[]): number[] {
  return edges.slice(1).map((edge, i) => (edge + edges[i]) / 2)
}

/** Counts are cut between two whole numbers. */
function cutAt({ threshold, frame }: Calibration): number {
  return threshold.value - (frame.counts ? 0.5 : 0)
}

/** Unlabelled shots have one histogram; splitting it would show labels that nobody measured. */
function histogramsOf({ histogram: { observed, expected }, plusShare }: Calibration): (Pick<
  Series,
  'label' | 'hue'
> & {
  state: State
  observed: number[]
  expected: number[]
})[] {
  if (!plusShare)
    return STATES.map((state) => ({
      label: LABEL_NAMES[state],
      hue: state,
      state,
      observed: observed[state],
      expected: expected[state]
    }))
  const pooled = ({ minus, plus }: Pair<number[]>): number[] => minus.map((count, i) => count + plus[i])
  return [
    {
      label: 'All shots',
      hue: 'neutral',
      state: 'minus',
      observed: pooled(observed),
      expected: pooled(expected)
    }
  ]
}

function densitiesFigure(calibration: Calibration): Figure {
  const { histogram, shots, signal, plusShare } = calibration
  const { edges } = histogram
  const density = (counts: number[], total: number): number[] =>
    counts.map((count, i) => count / total / (edges[i + 1] - edges[i]))
  const all = shots.minus + shots.plus
  const total = perState((state) => (plusShare ? all : shots[state]))
  const observed = histogramsOf(calibration).map(({ label, hue, observed, state }): Series => ({
    label,
    hue,
    mark: 'steps',
    points: steps(edges, density(observed, total[state]))
  }))
  const fitted = STATES.map((state): Series => ({
    label: `Fit ${STATE_SIGN[state]}`,
    hue: state,
    mark: 'line',
    points: curve(centres(edges), density(histogram.expected[state], total[state]))
  }))
  const widest = Math.max(...edges.slice(1).map((edge, i) => edge - edges[i]))
  return {
    id: 'densities',
    title: 'Histograms and fit',
    caption: plusShare
      ? 'All shots, with each fitted peak scaled by its share.'
      : 'The shots of each prepared state, and the fitted P(O|±) averaged over each bin.',
    x: signalAxis(calibration),
    y: {
      label: withUnit('Probability density', signal.unit && `${signal.unit}⁻¹`),
      log: true,
      min: 0.4 / Math.max(total.minus, total.plus) / widest
    },
    series: [...observed, ...fitted],
    guides: [atX(cutAt(calibration), 'Threshold')]
  }
}

export function residualsFigure(calibration: Calibration): Figure {
  const { edges } = calibration.histogram
  return {
    id: 'residuals',
    title: 'Residuals',
    caption:
      'Observed over fitted counts, with bars for counting noise (95%). The log axis shows the tails. Empty bins are left out.',
    x: signalAxis(calibration),
    y: { label: 'Observed / fitted', log: true },
    series: histogramsOf(calibration).map(({ label, hue, observed, expected }) => ({
      label,
      hue,
      mark: 'points',
      points: centres(edges).flatMap((x, i) => {
        const shots = sum(observed)
        const ratio = mapInterval(
          binomialInterval(observed[i], shots),
          (share) => (share * shots) / Math.max(expected[i], 1e-6)
        )
        return observed[i] >= 0.5 ? [uncertain(x, ratio)] : []
      })
    })),
    guides: [atY(1)]
  }
}

export function posteriorFigure(calibration: Calibration): Figure {
  const { histogram, shots, plusShare, threshold } = calibration
  const { edges, observed, expected } = histogram
  const balanced = (share: number): number =>
    share / shots.plus / (share / shots.plus + (1 - share) / shots.minus)
  const x = centres(edges)
  const measured = x.flatMap((at, i) => {
    const count = observed.minus[i] + observed.plus[i]
    return count >= 10
      ? [uncertain(at, mapInterval(binomialInterval(observed.plus[i], count), balanced))]
      : []
  })
  const fitted = x
    .map((_, i) => balanced(expected.plus[i] / (expected.plus[i] + expected.minus[i])))
    .map((y, i) => ({ x: x[i], y }))
    .filter(({ y }) => Number.isFinite(y))
  const bits = threshold.plusAbove ? [0, 0, 1, 1] : [1, 1, 0, 0]
  return {
    id: 'posterior',
    title: 'P(+|O)',
    caption: 'How sure a shot makes you of +, at equal priors. Thresholding replaces this curve with a step.',
    x: signalAxis(calibration),
    y: { label: 'P(+|O)', min: -0.03, max: 1.03 },
    series: present<Series>([
      !plusShare && { label: 'Shots', hue: 'neutral', mark: 'points', points: measured },
      {
        label: 'Thresholded',
        hue: 'thresholded',
        mark: 'line',
        points: curve([edges[0], cutAt(calibration), cutAt(calibration), edges[edges.length - 1]], bits)
      },
      { label: 'Fit', hue: 'soft', mark: 'line', points: fitted }
    ])
  }
}

export function reliabilityFigure({ reliability }: Calibration): Figure | null {
  if (reliability.length < 2) return null
  const least = Math.min(...reliability.map(({ claimed }) => claimed)) / 2
  return {
    id: 'reliability',
    title: 'Reliability',
    caption:
      'Held-out shots, grouped by confidence. Points above the line are wrong more often than the fit claims. Open points are upper bounds.',
    x: { label: 'Claimed chance of being wrong', log: true, min: least, max: 0.7 },
    y: { label: 'Observed share wrong', log: true, min: least, max: 0.7 },
    series: [
      {
        label: 'Perfectly reliable',
        hue: 'neutral',
        mark: 'line',
        points: curve([least, 0.7], [least, 0.7])
      },
      {
        label: 'Held-out shots',
        hue: 'soft',
        mark: 'points',
        points: reliability.map(({ claimed, observed }) => ({
          ...uncertain(claimed, { ...observed, value: observed.value || observed.high }),
          ...(observed.value === 0 && unseen(claimed, observed))
        }))
      }
    ]
  }
}

export function driftFigure({ drift }: Calibration): Figure | null {
  return (
    drift && {
      id: 'drift',
      title: 'Drift',
      caption: "The shift of each state's peak in consecutive blocks of shots, with 95% intervals.",
      x: { label: 'Position in the acquisition (%)', min: 0, max: 100 },
      y: { label: 'Shift (noise widths)' },
      series: STATES.map((state, row) => ({
        label: LABEL_NAMES[state],
        hue: state,
        mark: 'points',
        points: drift.shift[state].map((shift, block, all) =>
          uncertain((100 * (block + 0.42 + 0.16 * row)) / all.length, shift)
        )
      })),
      guides: [atY(0)]
    }
  )
}

export function histogramsFigure(calibration: Calibration): Figure {
  const densities = densitiesFigure(calibration)
  if (!calibration.frame.binary) return densities
  // Two values have no shape to fit.
  return {
    ...densities,
    title: 'Histograms',
    caption: 'The shots of each prepared state.',
    series: densities.series.filter(({ mark }) => mark === 'steps')
  }
}

export function heraldingFigure({ heralding }: Calibration): Figure | undefined {
  return (
    heralding && {
      id: 'heralding',
      title: 'Heralding',
      caption:
        'The single-shot error of the shots whose herald is surest of ground, on held-out shots, with its 95% band.',
      x: { label: 'Share of the shots kept (%)' },
      y: { label: 'Single-shot error (%)' },
      series: [
        {
          label: 'Thresholded',
          hue: 'thresholded',
          mark: 'line-points',
          unlisted: true,
          points: heralding.curve
            .toReversed()
            .map(({ kept, error }) => uncertain(100 * kept, inPercent(error)))
        }
      ],
      guides: [atX(100 * heralding.kept, 'Kept')]
    }
  )
}
