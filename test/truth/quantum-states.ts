// Random states of a few qubits, and what is true of them. A state is a list of { weight, ket }, and a ket a list of [real, imaginary].
import { sum, times } from '../../src-core/numerics/arrays'
import { between, logBetween } from './readouts'

const product = ([a, b], [c, d]) => [a * c - b * d, a * d + b * c]
const squared = ([a, b]) => a * a + b * b
const total = (terms) => [0, 1].map((part) => sum(terms.map((term) => term[part])))
const overlap = (bra, ket) => squared(total(bra.map(([a, b], i) => product([a, -b], ket[i]))))
const tensor = (left, right) => left.flatMap((each) => right.map((other) => product(each, other)))

function unit(ket) {
  const length = Math.sqrt(sum(ket.map(squared)))
  return ket.map(([a, b]) => [a / length, b / length])
}

const randomKet = (random, size) => unit(times(size, () => [random.normal(), random.normal()]))
const levelKet = (size, level) => times(size, (i) => [Number(i === level), 0])

/** The eigenvectors for +1 and −1, which are the outcomes 0 and 1. */
const EIGENVECTORS = {
  X: [1, -1].map((sign) =>
    unit([
      [1, 0],
      [sign, 0]
    ])
  ),
  Y: [1, -1].map((sign) =>
    unit([
      [1, 0],
      [0, sign]
    ])
  ),
  Z: [0, 1].map((level) => levelKet(2, level))
}

export const fidelityOf = (state, target) =>
  sum(state.map(({ weight, ket }) => weight * overlap(target, ket)))
export const purityOf = (state) => sum(state.map(({ weight, ket }) => weight * fidelityOf(state, ket)))

export const basesOf = (qubits) =>
  qubits === 0 ? [''] : basesOf(qubits - 1).flatMap((start) => [...'XYZ'].map((letter) => start + letter))

/** The first qubit is the highest bit of an outcome. */
export function outcomeChances(state, basis) {
  const kets = [...basis].reduce(
    (left, letter) => left.flatMap((each) => EIGENVECTORS[letter].map((other) => tensor(each, other))),
    [[[1, 0]]]
  )
  return kets.map((ket) => fidelityOf(state, ket))
}

/** Of (1 − noise)·|ψ⟩⟨ψ| + noise/4. In the Schmidt basis of ψ this is an X state, whose concurrence has a closed form. */
function depolarisedConcurrence([a, b, c, d], noise) {
  const pure = 2 * Math.sqrt(squared(total([product(a, d), product([-1, 0], product(b, c))])))
  return Math.max(0, (1 - noise) * pure - noise / 2)
}

function drawKet(random, qubits) {
  const size = 2 ** qubits
  const shape = random.uniform()
  if (shape < 0.5) return randomKet(random, size)
  if (shape < 0.65) return times(qubits, () => randomKet(random, 2)).reduce(tensor)
  if (shape < 0.75) return levelKet(size, random.below(size))
  // A level and its complement, as in a Bell or GHZ state.
  const [level, turn] = [random.below(size), (random.below(4) * Math.PI) / 2]
  const ket = levelKet(size, level)
  ket[size - 1 - level] = [Math.cos(turn), Math.sin(turn)]
  return unit(ket)
}

/** The noise is white, or one other ket. The target is the intended ket, which a coherent error sometimes misses. */
export function drawState(random, qubits) {
  const size = 2 ** qubits
  const kind = ['pure', 'nearly pure', 'mixed'][random.below(3)]
  const noise = {
    pure: 0,
    'nearly pure': logBetween(random, 0.002, 0.05),
    mixed: between(random, 0.05, 0.7)
  }[kind]
  const target = drawKet(random, qubits)
  const slip = random.uniform() < 0.4 ? logBetween(random, 0.03, 0.5) : 0
  const ket = unit(randomKet(random, size).map((each, i) => total([target[i], product([slip, 0], each)])))
  const isWhite = !noise || random.uniform() < 0.65
  const rest = isWhite ? times(size, (level) => levelKet(size, level)) : [randomKet(random, size)]
  const state = [
    { weight: 1 - noise, ket },
    ...rest.map((each) => ({ weight: noise / rest.length, ket: each }))
  ]
  const truth = {
    fidelity: fidelityOf(state, target),
    purity: purityOf(state),
    concurrence: qubits === 2 && isWhite ? depolarisedConcurrence(ket, noise) : undefined
  }
  return { state, target, kind, truth }
}
