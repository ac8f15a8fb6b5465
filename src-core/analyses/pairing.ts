import type { Calibration } from '../calibration/calibration'
import { InputError } from '../errors'
import { qubitInName } from '../importing/names'
import { plural } from '../numbers'
import type { Warning } from '../values'

// Which calibration goes to which qubit. The data decides the qubits' order.

type Fitted = Pick<Calibration, 'qubit' | 'signal' | 'traces'>

/** What q2, Q02, I2 and 2 have in common. */
export function identityOf(name: string): string {
  const number = /^(?:q(?:ubit|b)?|[io])?_?(\d+)$/i.exec(name)?.[1]
  return number ? String(Number(number)) : name.toLowerCase()
}

/** A calibration of one qubit by itself may still name it in its columns, as I_q3 does. */
export function qubitOf({ qubit, signal, traces }: Fitted): string {
  const [column] = (traces?.signal ?? signal).names
  return qubit ?? qubitInName(column) ?? column
}

export interface Pairing {
  /** For each qubit, the place of its calibration among those given; −1 if it has none. */
  places: number[]
  warnings: Warning[]
}

/**
 * Calibrations go to the qubits of their names. As many calibrations as qubits go by their order only where
 * the data names the qubits in another way, as when it merely counts them.
 */
export function pairWithCalibrations(qubits: string[], calibrations: Fitted[]): Pairing {
  const fitted = calibrations.map(qubitOf)
  const known = fitted.map(identityOf)
  const areDistinct = new Set(known).size === known.length
  const exact = qubits.map((qubit) => fitted.indexOf(qubit))
  const byName = qubits.map((qubit, i) => (exact[i] >= 0 ? exact[i] : known.indexOf(identityOf(qubit))))
  const matched = byName.filter((place) => place >= 0)
  const isNamed = areDistinct && matched.length > 0 && new Set(matched).size === matched.length
  const couldBeInOrder = fitted.length === qubits.length && exact.every((place) => place < 0)
  if (isNamed && (matched.length === qubits.length || !couldBeInOrder))
    return { places: byName, warnings: [] }
  if (fitted.length === 1) {
    const isOfAnother = calibrations[0].qubit !== undefined && qubits.some(Boolean)
    const message = `One calibration${isOfAnother ? `, fitted to ${fitted[0]},` : ''} is applied to ${qubits.join(', ')}.`
    return {
      places: qubits.map(() => 0),
      warnings: isOfAnother || qubits.length > 1 ? [{ code: 'calibration-order', message }] : []
    }
  }
  if (fitted.length !== qubits.length)
    throw new InputError(
      `The data holds ${plural(qubits.length, 'qubit')}${qubits.some(Boolean) ? ` (${qubits.join(', ')})` : ' without a name'}, and the calibrations are of ${fitted.join(', ')}. Give one calibration for all qubits or one for each, or name the data's qubits as the calibrations do.`,
      { hint: { qubitNames: null } }
    )
  const crossed = byName.findIndex((place, i) => place >= 0 && known[place] !== known[i])
  const message = `The data's qubits ${qubits.join(', ')} get the calibrations of ${fitted.join(', ')}, in that order, since the names do not all match. Yet calibration ${byName[crossed] + 1} was fitted to a qubit like ${qubits[crossed]}.`
  return {
    places: qubits.map((_, i) => i),
    warnings: crossed < 0 ? [] : [{ code: 'calibration-order', message }]
  }
}

/** For qubits that are analysed together, and so all need one. A single calibration serves them all. */
export function pairEveryQubit(qubits: string[], calibrations: Fitted[]): Pairing {
  if (calibrations.length === 1) return { places: qubits.map(() => 0), warnings: [] }
  const pairing = pairWithCalibrations(qubits, calibrations)
  const lacking = qubits.filter((_, i) => pairing.places[i] < 0)
  if (lacking.length === 0) return pairing
  throw new InputError(
    `There is no calibration of ${lacking.join(', ')}: those given are of ${calibrations.map(qubitOf).join(', ')}. Add what is missing, or leave ${lacking.length > 1 ? 'those qubits' : 'that qubit'} out of the data.`
  )
}
