import { Z95 } from '../../numerics/elementary'
import { STATE_SIGN, STATES, type Pair } from '../../values'
import type { Frame } from '../frame'
import { zeroed, type Values } from '../models/likelihood'
import type { Estimate } from '../models/model'
import { estimateOf, STATE_KEY, type Kind } from '../models/signal-units'
import type { Explanations } from './allowed'

const TRANSITIONS = ['decayRate', 'switchMinus', 'switchPlus']

interface Figure {
  key: string
  label: string
  kind: Kind
  /** What it would have even with labels. The search for rival solutions does not push that to its limits. */
  standardError: number
}

function figuresOf(model: string, best: Values, shots: Pair<number>): Figure[] {
  const isCounts = model === 'poisson' || model === 'counts'
  const peaks = STATES.flatMap((state): Figure[] => {
    const [key, sign] = [STATE_KEY[state], STATE_SIGN[state]]
    const sigma = isCounts ? Math.sqrt(best[`mean${key}`]) : best[`sigma${key}`]
    const standardError = sigma / Math.sqrt(shots[state])
    if (isCounts)
      return [{ key: `mean${key}`, label: `Mean count of ${sign}`, kind: 'number', standardError }]
    return [
      { key: `mean${key}`, label: `Mean of ${sign}`, kind: 'position', standardError },
      { key: `sigma${key}`, label: `σ of ${sign}`, kind: 'width', standardError: standardError / Math.SQRT2 }
    ]
  })
  const rate = (key: string, label: string, among: number): Figure => ({
    key,
    label,
    kind: 'number',
    standardError: Math.sqrt((best[key] + 1 / among) / among)
  })
  const merits: Figure[] = [
    { key: 'snr', label: 'Signal-to-noise ratio r', kind: 'number', standardError: 0 },
    { key: 'overlapError', label: 'Overlap error', kind: 'number', standardError: 0 },
    rate('decayError', 'Error added by transitions', 2 * shots.plus)
  ]
  if (model === 'decay')
    return [...peaks, rate('decayRate', 'Integration time over T₁', shots.plus), ...merits]
  if (model !== 'counts') return peaks
  return [
    ...peaks,
    rate('switchMinus', 'Switching rate − to +, a window', shots.minus),
    rate('switchPlus', 'Switching rate + to −, a window', shots.plus),
    ...merits
  ]
}

/** The preferred solution's figures, spanning every allowed solution of its shape. `frame` is that of the solutions. */
export function spannedEstimates(
  { preferred, allowed }: Explanations,
  shots: Pair<number>,
  frame: Frame
): Estimate[] {
  const { figures, overlap } = preferred.mixture.shape
  if (!figures || !overlap) return []
  const [best, ...rivals] = [preferred, ...allowed]
    .filter(({ mixture }) => mixture === preferred.mixture)
    .map(({ values }): Values => {
      const overlapError = overlap(zeroed(values, TRANSITIONS))
      return { ...figures(values), overlapError, decayError: Math.max(0, overlap(values) - overlapError) }
    })
  return figuresOf(preferred.variant.model, best, shots).map(({ key, label, kind, standardError }) => {
    const values = [best, ...rivals].map((each) => each[key])
    const low = Math.min(...values) - Z95 * standardError
    const high = Math.max(...values) + Z95 * standardError
    return estimateOf(
      key,
      label,
      kind,
      { value: best[key], low: kind === 'position' ? low : Math.max(0, low), high },
      frame
    )
  })
}
