import type { Calibration } from '../../../calibration/calibration'
import { InputError } from '../../../errors'
import type { FileContent } from '../../analysis'
import { SYSTEM_TITLES, type SystemName } from './names'
import { qblox } from './qblox'
import { qibolab } from './qibolab'
import { qick } from './qick'
import { qm } from './qm'
import { cutOf, unitOf, weightsOf } from './readout'
import type { ControlSystem, Entries } from './system'
import { zurich } from './zurich'

const SYSTEMS: Record<SystemName, ControlSystem> = { qm, qibolab, qblox, zurich, qick }

const UNTRIED =
  'These settings follow the sources named in the file, and have not been run on an instrument. Check the error on prepared states after you enter them.'

/** With these warnings a calibration has no cut that an instrument could use. */
const WITHOUT_A_CUT = ['indistinguishable', 'already-thresholded', 'no-filter']

function entriesOf(system: ControlSystem, calibration: Calibration): Entries {
  const { traces, signal, warnings } = calibration
  const obstacle = warnings.find(({ code }) => WITHOUT_A_CUT.includes(code))
  if (obstacle) throw new InputError(obstacle.message)
  const entries = traces ? system.weights(weightsOf(calibration, traces)) : system.cut(cutOf(calibration))
  const notes = [...entries.notes]
  if (!traces && signal.names.length === 1) notes.push("The one signal is taken to be the instrument's I.")
  if (traces) notes.push("The weights start at the traces' first sample.")
  if (traces && traces.filter.name !== traces.linear.filter.name)
    notes.push(
      `They are those of the ${traces.linear.filter.name} filter, since the ${traces.filter.name} filter in use is not linear, so the calibration's error is not theirs.`
    )
  if (unitOf(calibration).factor !== 1) notes.push("The data's unit has been converted to V.")
  return { ...entries, notes }
}

/** One file for all the qubits. Those that the system cannot take are named, and if that is all of them it is refused. */
export function hardwareFile(name: SystemName, calibrations: Calibration[]): FileContent {
  const [system, title] = [SYSTEMS[name], SYSTEM_TITLES[name]]
  const written: (Entries & { qubit?: string })[] = []
  const refused: { qubit?: string; error: InputError }[] = []
  for (const calibration of calibrations) {
    const { qubit } = calibration
    try {
      written.push({ qubit, ...entriesOf(system, calibration) })
    } catch (error) {
      if (!(error instanceof InputError)) throw error
      refused.push({ qubit, error })
    }
  }
  if (written.length === 0) {
    const [{ error }] = refused
    throw new InputError(`No file for ${title} can be written. ${error.message}`, { hint: error.hint })
  }

  const qubits = written.map(({ qubit, values, rule }) => ({
    qubit,
    ...values,
    rule: `A shot reads 1, which is +, when ${rule}.`
  }))
  const leftOut = refused.map(({ qubit, error }) => ({ qubit, reason: error.message }))
  const notes = [...new Set(written.flatMap((each) => each.notes)), UNTRIED]
  const file = {
    hardware: name,
    notes,
    sources: system.sources,
    ...(calibrations.length > 1 ? { qubits, leftOut } : qubits[0])
  }
  const missing = leftOut.map(({ qubit, reason }) => `${qubit} is left out. ${reason}`)
  return { body: `${JSON.stringify(file, null, 2)}\n`, remark: [...missing, ...notes].join(' ') }
}
