// The errors of a calibration's own threshold, cuts and LLRs on the true readout, against the intervals on them.
import { shotLlr } from '../../src-core/calibration/calibrated-readout'
import { hasWarning } from '../../src-core/calibration/calibration'
import { DEFAULT_COMPARE } from '../../src-core/comparison/comparison'
import { compareHeldOut } from '../../src-core/comparison/held-out'
import { chernoffInformation, softErrors, thresholdedErrors } from '../../src-core/decoding/repetition'
import { asymptoticScaledMse, bitMoments, scaledMseOfAverage } from '../../src-core/estimation/asymptotic'
import { countAtOrBelow } from '../../src-core/numerics/arrays'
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
  const bestCut = thresholdedErrors(
    errorsOfCut(experiment.prepared, row.cut ?? calibration.threshold),
    QUBITS
  ).at(-1)
  const chernoff = {
    soft: chernoffInformation(channel),
    thresholded: chernoffInformation(binaryChannel(bits))
  }
  const mse = {
    ...asymptoticScaledMse(channel, 0),
    thresholdedAverage: scaledMseOfAverage(bitMoments(bits), 0)
  }
  const isNoise = hasWarning(calibration, 'indistinguishable')
  const isBound = hasWarning(calibration, 'no-overlap')
  // What the sheet prints: an upper bound without overlap, and no comparison of decoders that cannot be told apart.
  const rate = (interval) => (isBound ? { ...interval, low: 0 } : interval)
  const gain = (interval) => (isNoise || isBound || calibration.frame.binary ? null : interval)
  const usable = (interval) => (isNoise ? null : interval)
  return {
    ...single,
    'N = 5, soft': [rate(row.soft), soft],
    'N = 5, thresholded': [rate(row.thresholded), thresholded],
    'N = 5, best cut': [rate(row.bestCut ?? row.thresholded), bestCut],
    'Soft / thresholded': [gain(row.ratio), soft / thresholded],
    'Soft / best cut': [gain(row.ratioToBestCut ?? row.ratio), soft / bestCut],
    'Chernoff C, soft': [gain(comparison.chernoffInformation.soft), chernoff.soft],
    'Chernoff C, thresholded': [gain(comparison.chernoffInformation.thresholded), chernoff.thresholded],
    'Chernoff ratio': [gain(comparison.chernoffRatio), chernoff.soft / chernoff.thresholded],
    'N·ζ, thresholded': [usable(comparison.scaledMse.thresholdedAverage), mse.thresholdedAverage],
    'N·ζ, soft average': [usable(comparison.scaledMse.softAverage), mse.softAverage],
    'N·ζ, soft-decoded': [usable(comparison.scaledMse.softDecoded), mse.softDecoded],
    'Shots saved': [gain(comparison.shotSaving), 1 - mse.softDecoded / mse.thresholdedAverage]
  }
}
