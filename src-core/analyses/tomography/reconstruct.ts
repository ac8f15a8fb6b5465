import type { Calibration } from '../../calibration/calibration'
import { InputError } from '../../errors'
import { plural } from '../../numbers'
import { times } from '../../numerics/arrays'
import type { QubitGroups } from '../../shots/sample'
import { DECODERS, perDecoder, type ReportProgress, type Warning } from '../../values'
import { jointScorers, jointWarnings } from '../populations/joint'
import { basesOf, basisText, labelOf, type Basis } from './bases'
import {
  concurrenceInterval,
  expectationInterval,
  fidelityInterval,
  fitOf,
  purityInterval,
  type Fit
} from './intervals'
import { likeliestState } from './likelihood'
import { linearEstimate, misfitPValue } from './linear'
import { measurementOf } from './measurement'
import { preparationWarnings, withoutPreparationError } from './preparation'
import type { StateEstimate, Tomography } from './result'
import { densityOf, pauliName, paulisOfMixture, type Paulis } from './states'
import { MOST_QUBITS, parseTarget } from './target'

export interface TomographyInput {
  /** The nth shots of a group were taken together on all qubits. */
  qubits: QubitGroups[]
  /** One for each qubit. */
  calibrations: Calibration[]
  settings: Tomography['settings']
  /** How many columns or axes the groups' bases come from. */
  basisAxes?: number
}

const MISFIT_P_VALUE = 1e-3

/** The bases and the target, which need no calibration to be checked. */
export function planOf({ qubits, settings, basisAxes }: Omit<TomographyInput, 'calibrations'>): {
  bases: Basis[]
  target: Paulis | null
} {
  if (qubits.length > MOST_QUBITS)
    throw new InputError(
      `Tomography takes up to ${MOST_QUBITS} qubits, but the shots are of ${qubits.length}. Choose the signals of some.`,
      { hint: { signal: null } }
    )
  const bases = basesOf(qubits[0].groups, qubits.length, settings.bases, basisAxes)
  const ket = settings.target ? parseTarget(settings.target) : null
  if (ket && ket.real.length !== 2 ** qubits.length)
    throw new InputError(
      `The target ${settings.target} is of ${plural(Math.log2(ket.real.length), 'qubit')}, but the shots are of ${qubits.length}. Give a digit for each qubit.`,
      { hint: { target: null } }
    )
  return { bases, target: ket && paulisOfMixture({ values: [1], vectors: [ket] }) }
}

function estimateOf(fit: Fit, qubits: number, target: Paulis | null, seed: number): StateEstimate {
  return {
    density: densityOf(fit.state),
    fidelity: target && fidelityInterval(fit, target),
    purity: purityInterval(fit),
    concurrence: qubits === 2 ? concurrenceInterval(fit, seed) : null,
    expectations: times(4 ** qubits - 1, (i) => ({
      pauli: pauliName(i + 1, qubits),
      ...expectationInterval(fit, i + 1)
    }))
  }
}

function misfitWarnings(pValue: number): Warning[] {
  const message =
    'No physical state explains the shots of all bases, so the state and its intervals cannot be trusted. A basis or its sign may be named wrongly, the rotations may be off, or the state or the readout may have drifted.'
  return pValue < MISFIT_P_VALUE ? [{ code: 'tomography-misfit', message }] : []
}

/** The state of one to four qubits, whose readouts must be independent. */
export function reconstruct(input: TomographyInput, report: ReportProgress = () => {}): Tomography {
  const { qubits, calibrations, settings } = input
  const { bases, target } = planOf(input)
  const scorers = jointScorers(qubits, calibrations)
  const measured = bases.map((basis, group) => {
    const scored = qubits.map(({ groups }, i) => scorers[i](groups[group].sample))
    return perDecoder((decoder) =>
      measurementOf(
        basis,
        scored.map((own) => own[decoder])
      )
    )
  })
  const measurements = perDecoder((decoder) => measured.map((own) => own[decoder]))
  const fits = perDecoder((decoder) => {
    report(0.2 + 0.2 * DECODERS.indexOf(decoder), 'Reconstructing the state')
    const linear = linearEstimate(measurements[decoder])
    return fitOf(linear, likeliestState(measurements[decoder], linear.paulis))
  })
  const found = {
    ...perDecoder((decoder) => estimateOf(fits[decoder], qubits.length, target, settings.seed)),
    preparationRemoved: withoutPreparationError(measurements.soft, fits.soft.state, target, calibrations)
  }
  const pValue = misfitPValue(measurements.soft, fits.soft.state)
  return {
    settings,
    qubits: qubits.map(({ qubit }) => qubit),
    ...found,
    bases: qubits[0].groups.map((group, i) => ({
      label: labelOf(group),
      basis: basisText(bases[i]),
      shots: group.sample.x.length
    })),
    goodness: { pValue },
    warnings: [
      ...misfitWarnings(pValue),
      ...jointWarnings(qubits, calibrations),
      ...preparationWarnings(found)
    ]
  }
}
