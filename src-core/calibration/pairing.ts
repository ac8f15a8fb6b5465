import type { Warning } from '../values'

/** What q2, Q02 and I2 have in common. */
function identityOf(name: string): string {
  const numbers = name.match(/\d+/g) ?? []
  return numbers.length === 1 && /^(q(ubit|b)?|[io])?_?\d+$/i.test(name)
    ? String(Number(numbers[0]))
    : name.toLowerCase()
}

/**
 * For each qubit, the place of its calibration. They go by the qubits that they were fitted to where those are just the
 * data's, and else by their order. `fitted` has each calibration's qubit, if it is known.
 */
export function pairWithCalibrations(
  qubits: string[],
  fitted: (string | undefined)[]
): { order: number[]; warnings: Warning[] } {
  const inOrder = qubits.map((_, i) => i % fitted.length)
  const known = fitted.map((name) => name && identityOf(name))
  const byName = qubits.map((qubit) => known.indexOf(identityOf(qubit)))
  const crossed = byName.findIndex((place, i) => place >= 0 && known[place] !== known[inOrder[i]])
  if (crossed < 0) return { order: inOrder, warnings: [] }
  if (!byName.includes(-1) && new Set(byName).size === qubits.length) {
    const message = `The calibrations are given for ${fitted.join(', ')}, and the data is read as ${qubits.join(', ')}. Each qubit gets the calibration of its name.`
    return { order: byName, warnings: [{ code: 'calibration-order', message }] }
  }
  const message = `The qubit ${qubits[crossed]} gets calibration ${crossed + 1} of the list, but calibration ${byName[crossed] + 1} was fitted to a qubit of that name. The data is read as ${qubits.join(', ')}, and the calibrations are taken in that order.`
  return { order: inOrder, warnings: [{ code: 'calibration-order', message }] }
}
