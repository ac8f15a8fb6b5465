import { hasWarning, leadingModel, physicalEstimate, type Calibration } from '../../calibration/calibration'
import type { Estimate } from '../../calibration/models/model'
import { determinedEstimate } from '../../calibration/physics/determined'
import { formatInterval, formatNumber, formatPercent, formatPercentInterval } from '../../numbers'
import { mapInterval, STATE_SIGN, STATES, type Interval } from '../../values'
import { HELP, INTERVAL_NOTE } from '../../presentation/glossary'
import { fact, present, type Fact, type Table } from '../../presentation/sheet'

/** No calibration has the shots to check a model's tails below this. */
const NEGLIGIBLE = 1e-5
const UNDETERMINED = 'cannot be determined'

/** A share that may be zero has only an upper bound. */
function shareText(share: Interval): string {
  if (share.high < NEGLIGIBLE) return `< ${formatPercent(NEGLIGIBLE)}`
  return share.low > 0 ? formatPercentInterval(share) : `< ${formatPercent(share.high, 2)}`
}

function lifetimeText(decay: Interval): string {
  const lifetime =
    decay.low > 0
      ? formatInterval(mapInterval(decay, (rate) => 1 / rate))
      : `> ${formatNumber(1 / decay.high, 2)}`
  return `${lifetime}, if the signal has no lag`
}

/** That of − is shown only where there is some. */
function leakageFacts({ merit: { leakage } }: Calibration): Fact[] {
  if (!leakage) return []
  return STATES.filter((state) => state === 'plus' || leakage[state].low > 0).map((state) =>
    fact(`Third blob (leakage) in ${STATE_SIGN[state]}`, shareText(leakage[state]), HELP.leakage)
  )
}

export function physicalFacts(calibration: Calibration): Fact[] {
  const { physicalModel } = calibration.merit
  const isRough = hasWarning(calibration, 'physical-misfit')
  const modelled = (key: string, label: string, help: string, text = shareText): Fact | null => {
    if (!physicalEstimate(calibration, key)) return null
    const estimate = determinedEstimate(calibration, key)
    return estimate
      ? fact(
          label,
          `${isRough ? 'roughly ' : ''}${text(estimate)}`,
          `${help} From the ${physicalModel} model.`
        )
      : fact(
          label,
          UNDETERMINED,
          `${help} Fits with very different values describe these shots equally well.`
        )
  }
  const isUpward = physicalEstimate(calibration, 'excitationRate') !== undefined
  return present([
    physicalEstimate(calibration, 'snr') &&
      fact(
        'Physical model',
        physicalModel ?? '',
        'The SNR and the causes of error that follow come from this model.'
      ),
    modelled('snr', 'Signal-to-noise ratio r', HELP.snr, formatInterval),
    modelled('overlapError', 'Overlap error', HELP.overlapError),
    modelled('preparationMinus', 'Preparation error of −', HELP.preparation),
    modelled('preparationPlus', 'Preparation error of +', HELP.preparation),
    modelled('decayError', isUpward ? 'Error from upward transitions' : 'Decay error', HELP.decayError),
    modelled(
      'excitationRate',
      'Time for − to turn into + / integration time',
      'The mean time to an upward transition, as when the drive excites the qubit. If − is your excited state, this is its T₁.',
      lifetimeText
    ),
    modelled('decayRate', 'T₁ / integration time', HELP.lifetime, lifetimeText),
    ...leakageFacts(calibration)
  ])
}

function parameterText(estimate: Estimate, unit: string): string {
  if (estimate.undetermined) return UNDETERMINED
  return formatInterval(estimate) + (estimate.inSignalUnits && unit ? ` ${unit}` : '')
}

export function parameterTables(calibration: Calibration): Table[] {
  const { ranking, merit, signal } = calibration
  return ranking
    .filter(({ model }) => model === leadingModel(calibration) || model === merit.physicalModel)
    .map(({ model, estimates }) => ({
      title: `Parameters of the ${model} model`,
      columns: [{ label: 'Parameter', isText: true }, { label: 'Value' }],
      rows: estimates.map((estimate) => [estimate.label, parameterText(estimate, signal.unit)]),
      note: INTERVAL_NOTE
    }))
}
