import type { Calibration } from '../../calibration/calibration'
import { determinedEstimate } from '../../calibration/physics/determined'
import { thresholdAxis } from '../../calibration/threshold-axis'
import { inheritedDoubts } from '../../doubts'
import { sum, times } from '../../numerics/arrays'
import { perState } from '../../values'
import { compareHeldOut } from '../compare/held-out'
import type { Comparison } from '../compare/result'
import { DEFAULT_COMPARE } from '../compare/settings'
import type { Side, SideBySide } from './result'

const MOST_BINS = 40

export interface Contender {
  name: string
  calibration: Calibration
  comparison: Comparison
}

/** Whether the signals are so alike that their own values can share an axis. */
function shareAnAxis(calibrations: Calibration[]): boolean {
  const [first] = calibrations
  const spans = calibrations.map(({ histogram: { edges } }) => [edges[0], edges[edges.length - 1]])
  const whole = Math.max(...spans.flat()) - Math.min(...spans.flat())
  return calibrations.every(
    ({ signal, threshold }, i) =>
      signal.unit === first.signal.unit &&
      Math.cos(threshold.angle - first.threshold.angle) > 0.9 &&
      spans[i][1] - spans[i][0] > whole / 4
  )
}

function histogramOf(
  { histogram: { edges, observed }, shots, frame, threshold }: Calibration,
  isRaw: boolean
): Side['histogram'] {
  const unit = isRaw ? 1 : thresholdAxis(frame, threshold).scale * (threshold.plusAbove ? 1 : -1)
  const origin = isRaw ? 0 : threshold.value
  // Several fine histograms in one plot would be a thicket.
  const stride = Math.ceil(edges.length / MOST_BINS)
  const bins = times(Math.floor((edges.length - 1) / stride), (bin) => bin * stride)
  return {
    centres: bins.map((i) => ((edges[i] + edges[i + stride]) / 2 - origin) / unit),
    density: perState((state) =>
      bins.map(
        (i) =>
          (sum(observed[state].slice(i, i + stride)) * Math.abs(unit)) /
          shots[state] /
          (edges[i + stride] - edges[i])
      )
    )
  }
}

function sideOf({ name, calibration, comparison }: Contender, isRaw: boolean): Side {
  const { error, merit } = calibration
  const snr = determinedEstimate(calibration, 'snr')
  return {
    name,
    measures: {
      error: error.mean,
      errorMinus: error.minus,
      errorPlus: error.plus,
      snr: snr ? { value: snr.value, low: snr.low, high: snr.high } : null,
      leakage: merit.leakage?.plus ?? null,
      thresholdedInformation: comparison.chernoffInformation.thresholded,
      softInformation: comparison.chernoffInformation.soft,
      shotSaving: comparison.shotSaving
    },
    histogram: histogramOf(calibration, isRaw),
    code: comparison.repetition.map(({ thresholded, soft }) => ({ thresholded, soft }))
  }
}

export function compare(calibration: Calibration): Comparison {
  return compareHeldOut(calibration, { ...DEFAULT_COMPARE, seed: calibration.settings.seed })
}

export function sideBySide({
  contenders,
  shareShots
}: {
  contenders: Contender[]
  shareShots: boolean
}): SideBySide {
  const calibrations = contenders.map(({ calibration }) => calibration)
  const isRaw = shareAnAxis(calibrations)
  const sameShots = {
    code: 'same-shots',
    message:
      'Some of these were fitted to the same shots. The intervals of the differences assume independent shots, so for those they are too wide. To compare models, use their log loss.'
  }
  const modelled = contenders
    .filter(({ calibration }) => calibration.plusShare)
    .map(({ name }) => ({
      code: 'unlabelled',
      message: `${name} has no state labels, so its figures rest on the fitted model and leave out preparation error.`
    }))
  return {
    sides: contenders.map((each) => sideOf(each, isRaw)),
    unit: isRaw ? calibrations[0].signal.unit : null,
    warnings: [...(shareShots ? [sameShots] : []), ...modelled, ...inheritedDoubts(calibrations)]
  }
}
