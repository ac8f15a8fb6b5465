import { clamp } from '../../numerics/arrays'
import { Z95 } from '../../numerics/elementary'
import { PHYSICAL_RIVALS } from '../../tuned-factors'
import { otherState, perState, STATES, type Pair, type State } from '../../values'
import { LARGEST } from '../models/family-estimates'
import type { Estimate } from '../models/model'
import { STATE_KEY } from '../models/signal-units'

/** Figures whose uncertainty is a factor, not a difference. */
const FACTORS = ['snr', 'overlapError']
const WIDTHS = ['sigmaMinus', 'sigmaPlus', 'gain', 'noise']
const { resolved } = PHYSICAL_RIVALS
/** For each figure: the most that it can be, and whether an interval leaves it open. */
const FIGURES: Record<string, { most: number; isOpen(estimate: Estimate): boolean }> = {
  snr: { most: LARGEST, isOpen: ({ low, high }) => high > 10 * low },
  overlapError: { most: 0.5, isOpen: ({ low, high }) => high - low > 0.25 },
  decayError: { most: 0.5, isOpen: ({ low, high }) => low === 0 && high > 0.15 },
  ...Object.fromEntries(
    ['decayRate', 'switchMinus', 'switchPlus'].map((key) => [
      key,
      { most: LARGEST, isOpen: ({ low, high }: Estimate) => high - low > 1 }
    ])
  )
}
const OPEN_PREPARATION = 0.2

export function withKey(estimates: Estimate[], key: string): Estimate | undefined {
  return estimates.find((estimate) => estimate.key === key)
}

/** Widens each interval over those of the same figure in rival fits. */
export function spanning(estimates: Estimate[], rivals: Estimate[][]): Estimate[] {
  return estimates.map((estimate) => {
    const all = [estimate, ...rivals.flatMap((rival) => withKey(rival, estimate.key) ?? [])]
    return {
      ...estimate,
      low: Math.min(...all.map(({ low }) => low)),
      high: Math.max(...all.map(({ high }) => high))
    }
  })
}

/** The χ² beyond what chance gives at about 97.5%. */
export function excessChiSquare({ chiSquare, bins }: { chiSquare: number; bins: number }): number {
  return Math.max(0, chiSquare - bins - 2 * Math.sqrt(2 * bins))
}

/**
 * A flaw in the model that adds Δ to χ² would move a figure by √Δ standard errors, had the fit absorbed it. So the
 * part that it did absorb is taken to be as large as the part that shows.
 */
export function widenedForMisfit(estimates: Estimate[], excess: number): Estimate[] {
  const inflation = Math.sqrt(1 + excess / Z95 ** 2)
  return estimates.map((estimate) => {
    const { key, value, low, high, inSignalUnits } = estimate
    const isShare = /^(preparation|outliers)|Error$/.test(key)
    const moved = (end: number): number => {
      const far =
        FACTORS.includes(key) && value > 0
          ? value * (end / value) ** inflation
          : value + (end - value) * inflation
      if (WIDTHS.includes(key)) return Math.max(0, far)
      return inSignalUnits ? far : clamp(far, 0, isShare ? (FIGURES[key]?.most ?? 1) : LARGEST)
    }
    return excess > 0 ? { ...estimate, low: moved(low), high: moved(high) } : estimate
  })
}

/**
 * Only the model tells a wrongly prepared shot from a misread one. Where it is in doubt, the lower end gives up what
 * misreading could explain, and the upper end is the bound that needs no model.
 */
export function withBoundedPreparation(
  estimates: Estimate[],
  densityRatios: Pair<number>,
  shots: Pair<number>,
  isDoubted: Pair<boolean>
): Estimate[] {
  const [overlap, decay] = ['overlapError', 'decayError'].map((key) => withKey(estimates, key)?.high ?? 0)
  const isResolved =
    overlap < resolved.overlap && Math.max(densityRatios.minus, densityRatios.plus) < resolved.ratio
  const lows = perState((state) => {
    const low = withKey(estimates, `preparation${STATE_KEY[state]}`)?.low ?? 0
    return isResolved ? Math.max(0, low - (isDoubted[state] ? 2 * (overlap + decay) : 0)) : 0
  })
  return estimates.map((estimate) => {
    const state = STATES.find((each) => estimate.key === `preparation${STATE_KEY[each]}`)
    if (!state) return estimate
    const bound = densityRatios[state] * (1 - lows[otherState(state)])
    // The likelihood of a few shots is skewed, which its curvature misses.
    const modelled = estimate.high + Z95 ** 2 / 2 / shots[state]
    const high = isDoubted[state] || !isResolved ? bound : Math.min(bound, modelled)
    const low = lows[state] < high ? lows[state] : 0
    if (high - low > OPEN_PREPARATION)
      return { ...estimate, value: 0, low: 0, high: bound, undetermined: true }
    return { ...estimate, value: clamp(estimate.value, low, high), low, high }
  })
}

/** Marks the figures that the shots leave open, and gives them every value that is possible. */
export function withUndetermined(estimates: Estimate[]): Estimate[] {
  return estimates.map((estimate) => {
    const figure = FIGURES[estimate.key]
    return figure?.isOpen(estimate)
      ? { ...estimate, low: 0, high: figure.most, undetermined: true }
      : estimate
  })
}

/** False preparation error for each decay that shows in a window. A resonator with κT = 10 gives about 0.3. */
const HIDDEN_DECAYS = 1 / 3

/**
 * A qubit that leaves its state before the signal has risen seems never to have been in it. Integrated shots do not
 * show how long the rise takes, so that state's preparation error may be lower by as much as a slow one would hide.
 */
export function allowingForLag(estimates: Estimate[], leaves: State): Estimate[] {
  const hidden = HIDDEN_DECAYS * (withKey(estimates, 'decayRate')?.high ?? 0)
  return estimates.map((estimate) =>
    estimate.key === `preparation${STATE_KEY[leaves]}`
      ? { ...estimate, low: Math.max(0, estimate.low - hidden) }
      : estimate
  )
}

/**
 * For a decay model in which − turns into +. Where that clearly happens, its rate is no 1/T₁. Of the decay of + the
 * shots then say only that it is the slower of the two. The best value stays, for those whose − is the excited state.
 */
export function asUpward(estimates: Estimate[]): Estimate[] {
  return estimates.flatMap((estimate) =>
    estimate.key === 'decayRate' && estimate.low > 0
      ? [
          { ...estimate, key: 'excitationRate', label: 'Upward transitions per integration time' },
          { ...estimate, label: `${estimate.label}, if − is the excited state`, low: 0 }
        ]
      : estimate
  )
}
