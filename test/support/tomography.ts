import { calibrate } from '../../src-core/calibration/calibrate'
import { times } from '../../src-core/numerics/arrays'
import { indexSampler, type Random } from '../../src-core/numerics/random'
import { shotsSample } from '../../src-core/shots/sample'

// Simulated tomography from the eigenvectors of X, Y and Z. It shares no algebra with the analysis.

export type Complex = [number, number]
export type Ket = Complex[]

const H = Math.SQRT1_2
/** The eigenvectors of +1 and of −1. */
// prettier-ignore
const EIGENVECTORS: Record<string, Ket[]> = {
  X: [[[H, 0], [H, 0]], [[H, 0], [-H, 0]]],
  Y: [[[H, 0], [0, H]], [[H, 0], [0, -H]]],
  Z: [[[1, 0], [0, 0]], [[0, 0], [1, 0]]]
}

export function allBases(qubits: number, letters = ['X', 'Y', 'Z']): string[] {
  return qubits === 0
    ? ['']
    : allBases(qubits - 1, letters).flatMap((head) => letters.map((last) => head + last))
}

export function normalisedKet(ket: Ket): Ket {
  const length = Math.hypot(...ket.flat())
  return ket.map(([re, im]) => [re / length, im / length])
}

export function randomKet(qubits: number, random: Random): Ket {
  return normalisedKet(times(2 ** qubits, () => [random.normal(), random.normal()]))
}

export function ketText(ket: Ket): string {
  const bits = (i: number) => i.toString(2).padStart(Math.log2(ket.length), '0')
  return ket.map(([re, im], i) => `(${re}${im < 0 ? '' : '+'}${im}i)*${bits(i)}`).join('+')
}

function probabilities(ket: Ket, mixed: number, basis: string): number[] {
  let vectors: Ket[] = [[[1, 0]]]
  for (const [, sign, letter] of basis.matchAll(/(-?)([XYZ])/g)) {
    const own = sign ? EIGENVECTORS[letter].toReversed() : EIGENVECTORS[letter]
    vectors = vectors.flatMap((head) =>
      own.map((last) =>
        head.flatMap(([a, b]) => last.map(([c, d]): Complex => [a * c - b * d, a * d + b * c]))
      )
    )
  }
  return vectors.map((vector) => {
    const [re, im] = vector.reduce(
      ([x, y], [a, b], i) => [x + a * ket[i][0] + b * ket[i][1], y + a * ket[i][1] - b * ket[i][0]],
      [0, 0]
    )
    return (1 - mixed) * (re * re + im * im) + mixed / ket.length
  })
}

/** Shots of a ket with a share of the fully mixed state. The peaks lie at 0 and 1, with this width. */
export function tomographyShots(
  random: Random,
  {
    ket,
    mixed = 0,
    shots = 1000,
    width = 0.3,
    bases = allBases(Math.log2(ket.length))
  }: {
    ket: Ket
    mixed?: number
    shots?: number
    width?: number
    bases?: string[]
  }
) {
  const count = Math.log2(ket.length)
  const outcomes = bases.map((basis) => {
    const draw = indexSampler(probabilities(ket, mixed, basis))
    return times(shots, () => draw(random))
  })
  return times(count, (i) => ({
    qubit: `q${i + 1}`,
    groups: bases.map((basis, b) => ({
      key: null,
      basis,
      sample: shotsSample(outcomes[b].map((k) => ((k >> (count - 1 - i)) & 1) + width * random.normal()))
    }))
  }))
}

export function peaksCalibration(
  random: Random,
  { shots = 5000, width = 0.3, wrong = 0 } = {},
  model = 'gaussian'
) {
  const prepared = (level: number) =>
    shotsSample(times(shots, () => (random.uniform() < wrong ? 1 - level : level) + width * random.normal()))
  return calibrate(
    { signal: { names: ['O'], unit: '' }, samples: { minus: prepared(0), plus: prepared(1) }, skipped: 0 },
    { model, seed: 1 }
  )
}
