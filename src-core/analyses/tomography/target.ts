import { UsageError } from '../../errors'
import { times } from '../../numerics/arrays'
import { scaled, type ComplexVector } from '../../numerics/hermitian'

const NUMBER = String.raw`(?:\d+\.?\d*|\.\d+)(?:e[+-]?\d+)?`
/** A sign, then a complex factor in brackets or a real one, then perhaps i, and the state's bits. */
const TERM = new RegExp(
  String.raw`([+-]|^)(?:\(([+-]?${NUMBER})([+-])(${NUMBER})?i\)\*?|(${NUMBER})(?:\*|(?=[i|])))?(i\*?)?\|?([01]+)[>⟩]?(?=[+-]|$)`,
  'gy'
)

export const MOST_QUBITS = 4

function refusal(cause: string): UsageError {
  return new UsageError(
    `${cause} Write a target as in 00+11, 0-i1 or 0.6*01+(0.3-0.7i)*10, with the first qubit on the left.`
  )
}

/** The normalised amplitudes of a ket such as 00+11. */
export function parseTarget(text: string): ComplexVector {
  const plain = text
    .replace(/\s*([-+−*()|])\s*/g, '$1')
    .replaceAll('−', '-')
    .trim()
  const terms = [...plain.matchAll(TERM)]
  if (!plain || terms.map(([whole]) => whole).join('') !== plain) throw refusal(`"${text}" is not a ket.`)
  const qubits = terms[0][7].length
  if (qubits > MOST_QUBITS || terms.some((term) => term[7].length !== qubits))
    throw refusal(`Every term of "${text}" must have the same number of qubits, from 1 to ${MOST_QUBITS}.`)
  const [real, imaginary] = times(2, () => times(2 ** qubits, () => 0))
  for (const [, sign, first, inner, second = '1', factor = '1', i, bits] of terms) {
    const [re, im] = first ? [Number(first), Number(inner + second)] : [Number(factor), 0]
    const [state, signed] = [parseInt(bits, 2), sign === '-' ? -1 : 1]
    real[state] += signed * (i ? -im : re)
    imaginary[state] += signed * (i ? re : im)
  }
  const length = Math.hypot(...real, ...imaginary)
  if (!(length > 0 && length < Infinity)) throw refusal(`"${text}" cannot be normalised.`)
  return scaled({ real, imaginary }, 1 / length)
}
