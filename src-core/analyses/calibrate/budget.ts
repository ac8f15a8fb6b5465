import { hasWarning, physicalEstimate, type Calibration } from '../../calibration/calibration'
import { errorBudget, leadingCauses, type Cause } from '../../calibration/physics/budget'
import { atY, inPercent, uncertain, type Figure } from '../../presentation/figure'
import { isFeatureless } from '../../presentation/warning-titles'

const CAUSE_NAMES: Record<Cause, string> = {
  overlap: 'Overlap',
  decay: 'Decay',
  excitation: 'Excitation',
  preparation: 'Preparation',
  leakage: 'Leakage'
}
const LIMITS: Record<Cause, [cause: string, remedy: string]> = {
  overlap: ['the overlap of the peaks', 'more signal or a longer readout would help'],
  decay: ['decay during the readout', 'a shorter readout would help'],
  excitation: [
    'upward transitions, from − to +, during the readout',
    'less power or a shorter readout would help'
  ],
  preparation: [
    'preparation error',
    'heralding or a better reset and pulse would help, and a better signal would not'
  ],
  leakage: ['leakage', 'less power would help']
}

function budgetOf(calibration: Calibration): ReturnType<typeof errorBudget> {
  return isFeatureless(calibration) ? [] : errorBudget(calibration)
}

/** The resonator takes time to respond, so a qubit that decays early seems never to have been excited. */
function mayBeEarlyDecay(calibration: Calibration): boolean {
  const [minus, plus, rate] = ['preparationMinus', 'preparationPlus', 'decayRate'].map((key) =>
    physicalEstimate(calibration, key)
  )
  return Boolean(
    minus &&
    plus &&
    rate &&
    rate.high > Math.abs(plus.value - minus.value) &&
    Math.max(minus.value, plus.value) > 2 * Math.min(minus.value, plus.value)
  )
}

/** Null where the shots do not split the error by cause. */
function causesOf(calibration: Calibration): Cause[] | null {
  const budget = budgetOf(calibration)
  // Without labels, wrongly prepared shots cannot be seen.
  return budget.length < 2 || calibration.plusShare ? null : leadingCauses(budget, calibration.error.mean)
}

/** The largest cause of error, with any that the shots cannot tell from it. */
export function mainCauseText(calibration: Calibration): string {
  const leading = causesOf(calibration)
  return leading ? leading.join(' or ') || 'stray shots' : '—'
}

/** What limits this readout, as far as the shots can say. */
export function limitSentence(calibration: Calibration): string {
  const leading = causesOf(calibration)
  if (!leading) return ''
  if (leading.length === 0)
    return 'Overlap, decay and preparation explain little of it, so look for stray shots.'
  const [first, ...others] = leading.map((cause) => LIMITS[cause])
  const basis = hasWarning(calibration, 'physical-misfit') ? 'By a model that fits only roughly, the' : 'The'
  if (others.length === 0)
    return `${basis} largest part is from ${first[0]}: ${first[1]}.${leading[0] === 'preparation' && mayBeEarlyDecay(calibration) ? ' Decay before the signal has risen looks the same.' : ''}`
  const causes = [first, ...others].map(([cause]) => cause)
  return `${basis} largest part is from ${causes.slice(0, -1).join(', from ')} or from ${causes.at(-1)}; more shots would tell which.`
}

export function budgetFigure(calibration: Calibration): Figure | null {
  const budget = budgetOf(calibration)
  if (budget.length < 2) return null
  const points = budget.map((entry, i) =>
    uncertain(i, inPercent({ ...entry, value: entry.undetermined ? entry.low : entry.value }))
  )
  const remarks = [
    budget.some(({ undetermined }) => undetermined)
      ? ' Where the shots leave a cause open (?), the line is its possible range.'
      : '',
    calibration.merit.leakage ? ' Leakage is a share of all shots, and not all of it is misread.' : ''
  ]
  return {
    id: 'error-budget',
    title: 'Error budget',
    caption: `The single-shot error by cause, from the ${calibration.merit.physicalModel} model, with 95% intervals.${remarks.join('')}`,
    x: {
      label: 'Cause',
      whole: true,
      min: -0.6,
      max: budget.length - 0.4,
      categories: budget.map(({ cause, undetermined }) => CAUSE_NAMES[cause] + (undetermined ? ' (?)' : ''))
    },
    y: {
      label: 'Share of the shots (%)',
      min: 0,
      max: 112 * Math.max(calibration.error.mean.value, ...budget.map(({ high }) => high))
    },
    series: [{ label: 'Error', hue: 'neutral', mark: 'bars', unlisted: true, points }],
    guides: [atY(100 * calibration.error.mean.value, 'Single-shot error')]
  }
}
