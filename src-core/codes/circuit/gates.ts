import { PAULI, type Step } from './circuit'

// Stim's unitary gates, as sequences of H, S, X, Z and CX. They agree up to a global phase.

/** Each word is applied from left to right. */
const ONE_QUBIT_WORDS = {
  // An idle gate leaves steps too, since a flip before it is not directly before the next measurement.
  I: 'ZZ',
  X: 'X',
  Y: 'ZX',
  Z: 'Z',
  H: 'H',
  H_XZ: 'H',
  H_XY: 'XS',
  H_YZ: 'ZXHSH',
  H_NXY: 'ZXS',
  H_NXZ: 'ZXH',
  H_NYZ: 'ZHSH',
  S: 'S',
  S_DAG: 'ZS',
  SQRT_Z: 'S',
  SQRT_Z_DAG: 'ZS',
  SQRT_X: 'HSH',
  SQRT_X_DAG: 'XHSH',
  SQRT_Y: 'ZH',
  SQRT_Y_DAG: 'XH',
  C_XYZ: 'ZSH',
  C_NXYZ: 'XSH',
  C_XNYZ: 'SH',
  C_XYNZ: 'ZXSH',
  C_ZYX: 'HS',
  C_NZYX: 'ZXHS',
  C_ZNYX: 'XHS',
  C_ZYNX: 'ZHS'
}

export interface Factor {
  qubit: number
  pauli: number
}

function spelled(word: string, qubit: number, isChangeOfBasis = false): Step[] {
  return [...word].map((letter) => ({ kind: letter as 'H' | 'S' | 'X' | 'Z', qubit, isChangeOfBasis }))
}

/** Exchanges a Pauli operator with Z. It is its own inverse. */
export function exchangeWithZ({ qubit, pauli }: Factor, isChangeOfBasis = false): Step[] {
  return spelled(
    pauli === PAULI.X ? 'H' : pauli === PAULI.Y ? ONE_QUBIT_WORDS.H_YZ : '',
    qubit,
    isChangeOfBasis
  )
}

/** Makes a step that applies X to the factor's qubit apply the factor's operator. */
export function applying({ qubit, pauli }: Factor, step: Step): Step[] {
  const exchange = spelled(pauli === PAULI.Z ? 'H' : pauli === PAULI.Y ? ONE_QUBIT_WORDS.H_XY : '', qubit)
  return [...exchange, step, ...exchange]
}

/** Makes steps that act on Z of the first factor's qubit act on the whole product. */
export function onProduct(factors: Factor[], steps: Step[], isChangeOfBasis = false): Step[] {
  const exchanges = factors.flatMap((factor) => exchangeWithZ(factor, isChangeOfBasis))
  const parity = factors.slice(1).map(({ qubit }) => cx(qubit, factors[0].qubit))
  return [...exchanges, ...parity, ...steps, ...parity, ...exchanges]
}

/** Multiplies the product's −1 eigenspace by i, or by −i. */
export function phased(factors: Factor[], isAdjoint: boolean): Step[] {
  return factors.length > 0 ? onProduct(factors, spelled(isAdjoint ? 'ZS' : 'S', factors[0].qubit)) : []
}

function cx(control: number, qubit: number): Step {
  return { kind: 'CX', control, qubit }
}

type PairGate = (first: number, second: number) => Step[]

const AXES = ['X', 'Y', 'Z'] as const

/** The two Pauli operators of each controlled gate. CX is ZCX: it applies X where Z is −1. */
export const CONTROLLED_GATES = new Map<string, number[]>([
  ...AXES.flatMap((a) => AXES.map((b): [string, number[]] => [`${a}C${b}`, [PAULI[a], PAULI[b]]])),
  ...AXES.map((axis): [string, number[]] => [`C${axis}`, [PAULI.Z, PAULI[axis]]]),
  ['CNOT', [PAULI.Z, PAULI.X]]
])

function controlled([control, target]: number[]): PairGate {
  return (a, b) => onProduct([{ qubit: a, pauli: control }], applying({ qubit: b, pauli: target }, cx(a, b)))
}

function root(pauli: number, isAdjoint: boolean): PairGate {
  return (a, b) =>
    phased(
      [a, b].map((qubit) => ({ qubit, pauli })),
      isAdjoint
    )
}

function thenSwap(gate: PairGate): PairGate {
  return (a, b) => [...gate(a, b), cx(a, b), cx(b, a), cx(a, b)]
}

export const ONE_QUBIT_GATES = new Map(
  Object.entries(ONE_QUBIT_WORDS).map(([name, word]) => [name, (qubit: number) => spelled(word, qubit)])
)

export const PAIR_GATES = new Map<string, PairGate>([
  ...[...CONTROLLED_GATES].map(([name, paulis]): [string, PairGate] => [name, controlled(paulis)]),
  ...AXES.flatMap((axis): [string, PairGate][] => [
    [`SQRT_${axis}${axis}`, root(PAULI[axis], false)],
    [`SQRT_${axis}${axis}_DAG`, root(PAULI[axis], true)]
  ]),
  ['II', () => []],
  ['SWAP', thenSwap(() => [])],
  ['ISWAP', thenSwap(root(PAULI.Z, false))],
  ['ISWAP_DAG', thenSwap(root(PAULI.Z, true))],
  ['CXSWAP', (a, b) => [cx(b, a), cx(a, b)]],
  ['SWAPCX', (a, b) => [cx(a, b), cx(b, a)]],
  ['CZSWAP', thenSwap(controlled([PAULI.Z, PAULI.Z]))],
  ['SWAPCZ', thenSwap(controlled([PAULI.Z, PAULI.Z]))]
])
