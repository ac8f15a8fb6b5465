// The errors of a calibration's own threshold, cuts and LLRs on the true readout, against the intervals on them.
import { DEFAULT_COMPARE } from '../../src-core/analyses/compare/settings'
import { shotLlr } from '../../src-core/calibration/calibrated-readout'
import { hasWarning } from '../../src-core/calibration/calibration'
import { compareHeldOut } from '../../src-core/analyses/compare/held-out'
import { chernoffInformation, softErrors, thresholdedErrors } from '../../src-core/decoding/repetition'
import { asymptoticScaledMse, bitMoments, scaledMseOfAverage } from '../../src-core/estimation/asymptotic'
import { countAtOrBelow, minBy } from '../../src-core/numerics/arrays'
import { minimise } from '../../src-core/numerics/optimise'
import { binaryChannel } from '../../src-core/readout/channel'
import { perState } from '../../src-core/values'
import { errorsOfCut, massesOf } from './experiment'

const QUBITS = 5

/** A histogram's results are those of shots in its bins. */
function trueChannel({ readout: { nodes }, prepared, edges }, calibration) {
  const centreOf = (x) => {
    const bin = Math.min(edges.length - 1, Math.max(1, countAtOrBelow(edges, x)))
    return (edges[bin - 1] + edges[bin]) / 2
  }
  const seen = nodes.map(([x, y = 0]) => [edges ? centreOf(x) : x, y])
  const llrAt = shotLlr(calibration)
  const { angle } = calibration.threshold
  const llr = seen.map(([x, y]) => llrAt(x, y))
  const signal = seen.map(([x, y]) => x * Math.cos(angle) + y * Math.sin(angle))
  const masses = massesOf(prepared, nodes)
  return perState((state) => ({ llr, weight: masses[state], bit: llr.map(() => 0), signal }))
}

/** Of the straight cut with the least error, searched for from the fitted one and from further round. */
function bestAngle(states, { angle, value }) {
  const centre = states.minus[0].draw({ normal: () => 0 })
  const along = (own) => centre[0] * Math.cos(own) + centre[1] * Math.sin(own)
  const cost = ([own, offset]) => {
    const { minus, plus } = errorsOfCut(states, { angle: own, value: along(own) + offset, plusAbove: true })
    return Math.log(minus + plus + 1e-300)
  }
  const fits = [0, -0.7, 0.7].map((turn) =>
    minimise(cost, [angle + turn, value - along(angle)], [0.2, 0.2], 1e-3)
  )
  return minBy(fits, (fit) => fit.value).point[0]
}

export function codeChecks(experiment, calibration) {
  const bits = errorsOfCut(experiment.prepared, calibration.threshold)
  const single = {
    'Single-shot error': [calibration.error.mean, (bits.minus + bits.plus) / 2],
    'Error ε₋': [calibration.error.minus, bits.minus],
    'Error ε₊': [calibration.error.plus, bits.plus]
  }
  const comparison = compareHeldOut(calibration, { ...DEFAULT_COMPARE, maxQubits: QUBITS, target: 0.5 })
  const row = comparison.repetition[QUBITS - 1]
  const channel = trueChannel(experiment, calibration)
  const soft = softErrors([channel], QUBITS).at(-1)
  const thresholded = thresholdedErrors(bits, QUBITS).at(-1)
  const bestCut = thresholdedErrors(errorsOfCut(experiment.prepared, row.cut), QUBITS).at(-1)
  const chernoff = {
    soft: chernoffInformation(channel),
    thresholded: chernoffInformation(binaryChannel(bits))
  }
  const mse = {
    ...asymptoticScaledMse(channel, 0),
    thresholdedAverage: scaledMseOfAverage(bitMoments(bits), 0)
  }
  const placed = comparison.bestCutForEstimate
  const isNoise = hasWarning(calibration, 'indistinguishable')
  const isBound = hasWarning(calibration, 'no-overlap')
  // What the sheet prints: an upper bound without overlap, and no comparison of decoders that cannot be told apart.
  const rate = (interval) => (isBound ? { ...interval, low: 0 } : interval)
  const gain = (interval) => (isNoise || isBound || calibration.frame.binary ? null : interval)
  const usable = (interval) => (isNoise ? null : interval)
  return {
    ...single,
    'IQ angle': [
      calibration.angleInterval,
      experiment.readout.isPlane ? bestAngle(experiment.prepared, calibration.threshold) : undefined
    ],
    'N = 5, soft': [rate(row.soft), soft],
    'N = 5, thresholded': [rate(row.thresholded), thresholded],
    'N = 5, best cut': [rate(row.bestCut), bestCut],
    'Soft / thresholded': [gain(row.ratio), soft / thresholded],
    'Soft / best cut': [gain(row.ratioToBestCut), soft / bestCut],
    'Chernoff C, soft': [gain(comparison.chernoffInformation.soft), chernoff.soft],
    'Chernoff C, thresholded': [gain(comparison.chernoffInformation.thresholded), chernoff.thresholded],
    'Chernoff ratio': [gain(comparison.chernoffRatio), chernoff.soft / chernoff.thresholded],
    'N·ζ, thresholded': [usable(comparison.scaledMse.thresholdedAverage), mse.thresholdedAverage],
    'N·ζ, soft average': [usable(comparison.scaledMse.softAverage), mse.softAverage],
    'N·ζ, soft-decoded': [usable(comparison.scaledMse.softDecoded), mse.softDecoded],
    'Shots saved, best cut': [
      gain(placed.shotSaving),
      1 - mse.softDecoded / scaledMseOfAverage(bitMoments(errorsOfCut(experiment.prepared, placed.cut)), 0)
    ],
    'Shots saved': [gain(comparison.shotSaving), 1 - mse.softDecoded / mse.thresholdedAverage]
  }
}
