import { calibratedReadout, gridNodes } from '../../calibration/calibrated-readout'
import { clamp } from '../../numerics/arrays'
import { Z95 } from '../../numerics/elementary'
import { binomialInterval, clampedInterval, meanInterval } from '../../numerics/intervals'
import { projection, readsPlus, type Threshold } from '../../readout/threshold'
import type { Sample } from '../../shots/sample'
import { perState, type Interval, type Pair } from '../../values'
import type { Snapshot } from './snapshot'

const NODES_A_NOISE_WIDTH = 12

/** How an earlier cut does on a run. */
export interface OldCut {
  error: Interval
  isCounted: boolean
  /** It misreads significantly more of these shots than the run's own cut. */
  isWorse: boolean
}

/** The shares of a state's shots that only the old cut misreads, and only the new one. */
interface Disagreement {
  onlyOld: number
  onlyNew: number
}

function readerOf(threshold: Threshold): (x: number, y: number) => boolean {
  const project = projection(threshold)
  return (x, y) => readsPlus(threshold, project(x, y))
}

/** McNemar's test, with each state weighted as it is in the error. */
function isWorse({ minus, plus }: Pair<Disagreement>, shots: Pair<number>): boolean {
  const variance = (minus.onlyOld + minus.onlyNew) / shots.minus + (plus.onlyOld + plus.onlyNew) / shots.plus
  return minus.onlyOld - minus.onlyNew + plus.onlyOld - plus.onlyNew > Z95 * Math.sqrt(variance)
}

function counted(old: Threshold, { threshold, shots }: Snapshot, samples: Pair<Sample>): OldCut {
  const [readsOld, readsNew] = [old, threshold].map(readerOf)
  const tallies = perState((state) => {
    const { x, y } = samples[state]
    let [wrong, onlyOld, onlyNew] = [0, 0, 0]
    for (let i = 0; i < x.length; i++) {
      const isOldWrong = readsOld(x[i], y ? y[i] : 0) !== (state === 'plus')
      const isNewWrong = readsNew(x[i], y ? y[i] : 0) !== (state === 'plus')
      if (isOldWrong) wrong++
      if (isOldWrong && !isNewWrong) onlyOld++
      if (isNewWrong && !isOldWrong) onlyNew++
    }
    return {
      error: binomialInterval(wrong, x.length),
      onlyOld: onlyOld / x.length,
      onlyNew: onlyNew / x.length
    }
  })
  const error = meanInterval(perState((state) => tallies[state].error))
  return { error, isCounted: true, isWorse: isWorse(tallies, shots) }
}

/** The run's own held-out error, and what its fitted densities put between the two cuts. */
function modelled(old: Threshold, snapshot: Snapshot): OldCut {
  const { threshold, shots, error } = snapshot
  const [readsOld, readsNew] = [old, threshold].map(readerOf)
  const { logDensities } = calibratedReadout(snapshot)
  const shares = perState(() => ({ onlyOld: 0, onlyNew: 0 }))
  const out = new Float64Array(2)
  for (const { x, y, size } of gridNodes(snapshot, NODES_A_NOISE_WIDTH)) {
    const isPlus = readsOld(x, y)
    if (isPlus === readsNew(x, y)) continue
    logDensities(x, y, out)
    shares.minus[isPlus ? 'onlyOld' : 'onlyNew'] += size * Math.exp(out[0])
    shares.plus[isPlus ? 'onlyNew' : 'onlyOld'] += size * Math.exp(out[1])
  }
  const extra = perState((state) => shares[state].onlyOld - shares[state].onlyNew)
  const varianceOf = perState(
    (state) => Math.max(0, shares[state].onlyOld + shares[state].onlyNew - extra[state] ** 2) / shots[state]
  )
  const reach = (Z95 * Math.sqrt(varianceOf.minus + varianceOf.plus)) / 2
  const value = clamp(error.value + (extra.minus + extra.plus) / 2, 0, 1)
  const low = value - Math.hypot(error.value - error.low, reach)
  const high = value + Math.hypot(error.high - error.value, reach)
  return {
    error: clampedInterval({ value, low, high }, 0, 1),
    isCounted: false,
    isWorse: isWorse(shares, shots)
  }
}

/** `samples` are the very shots that the run was calibrated on, where those are at hand. */
export function oldCutOn(old: Threshold, snapshot: Snapshot, samples?: Pair<Sample>): OldCut {
  return samples ? counted(old, snapshot, samples) : modelled(old, snapshot)
}
