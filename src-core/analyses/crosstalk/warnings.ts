import { formatNumber, formatPercent } from '../../numbers'
import { minBy } from '../../numerics/arrays'
import { Z95 } from '../../numerics/elementary'
import { meanInterval } from '../../numerics/intervals'
import { normalQuantile } from '../../numerics/special'
import type { Interval, Warning } from '../../values'
import type { Influence, SharedError } from './result'

export const CROSSTALK = 'crosstalk'

const FALSE_ALARM_RATE = 0.01
/** Smaller effects hide in the intervals of a usual experiment. */
export const MATERIAL = { shift: 0.05, bias: 0.02 }

const REMEDY =
  'Joint estimates and repetition codes assume independent readouts, and their intervals leave this out. Separate the readouts better, or correct with the joint assignment matrix.'

/** A neighbour mostly moves both states alike, and their mean shows that with half the variance. */
function overBothStates(influences: Influence[]): Influence[] {
  const key = ({ qubit, neighbour }: Influence): string => JSON.stringify([qubit, neighbour])
  const inMinus = new Map(
    influences.filter(({ state }) => state === 'minus').map((each) => [key(each), each])
  )
  return influences.flatMap((plus) => {
    const minus = plus.state === 'plus' && inMinus.get(key(plus))
    if (!minus) return []
    const mean = (of: 'along' | 'bias'): Interval => meanInterval({ minus: minus[of], plus: plus[of] })
    return { ...plus, along: mean('along'), across: null, bias: mean('bias') }
  })
}

/** At most one warning for each qubit, about its largest effect that is both material and beyond chance. */
export function crosstalkWarnings(influences: Influence[], sharedErrors: SharedError[]): Warning[] {
  const sigmas = -normalQuantile(FALSE_ALARM_RATE / (2 * (4 * influences.length + sharedErrors.length)))
  const finding = (
    qubit: string,
    effect: Interval | null,
    material: number,
    words: (size: number) => string
  ): { qubit: string; excess: number; cause: string }[] => {
    const size = Math.abs(effect?.value ?? 0)
    const isReal = effect && size > material && size > (sigmas * (effect.high - effect.value)) / Z95
    return isReal ? [{ qubit, excess: size / material, cause: words(size) }] : []
  }
  const found = [
    ...[...influences, ...overBothStates(influences)].flatMap(({ qubit, neighbour, along, across, bias }) => {
      const moves = (size: number): string =>
        `The signal of ${qubit} moves by ${formatPercent(size, 2)} of its states' distance with the state of ${neighbour}.`
      const biased = (size: number): string =>
        `The P(+) of ${qubit} changes by ${formatNumber(size, 2)} with the state of ${neighbour}, in readout or in preparation.`
      return [
        ...finding(qubit, along, MATERIAL.shift, moves),
        ...finding(qubit, across, 2 * MATERIAL.shift, moves),
        ...finding(qubit, bias, MATERIAL.bias, biased)
      ]
    }),
    ...sharedErrors.flatMap(({ qubits, bias }) =>
      qubits.flatMap((qubit) =>
        finding(
          qubit,
          bias,
          MATERIAL.bias,
          (size) =>
            `The errors of ${qubits.join(' and ')} are correlated, which moves their ⟨ZZ⟩ by ${formatNumber(size, 2)}.`
        )
      )
    )
  ]
  return [...new Set(found.map(({ qubit }) => qubit))].map((qubit) => {
    const own = found.filter((each) => each.qubit === qubit)
    return { code: CROSSTALK, message: `${minBy(own, ({ excess }) => -excess).cause} ${REMEDY}`, qubit }
  })
}
