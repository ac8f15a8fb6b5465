import type { CsvTable } from '../../presentation/csv'
import { DECODERS, type Decoders, type Interval } from '../../values'
import type { Correlator, GroupPopulations, Population, Populations } from './result'

/** A population or a correlator, with its name for people and for files. */
export interface Quantity extends Decoders<Interval> {
  label: string
  code: string
}

const SUBSCRIPTS = '₀₁₂₃₄₅₆₇₈₉'
const LONGEST_PRODUCT = 4

export function populationQuantity({ state, thresholded, soft }: Population): Quantity {
  return { label: `P(${state})`, code: `P(${state})`, thresholded, soft }
}

export function correlatorQuantity({ qubits, thresholded, soft }: Correlator): Quantity {
  const factors = qubits.map((n) => `Z${String(n).replace(/\d/g, (digit) => SUBSCRIPTS[Number(digit)])}`)
  const isRun = qubits.length > LONGEST_PRODUCT && qubits.every((n, i) => n === qubits[0] + i)
  const label = `⟨${isRun ? `${factors[0]}…${factors.at(-1)}` : factors.join('')}⟩`
  return { label, code: qubits.map((n) => `Z${n}`).join(''), thresholded, soft }
}

export function quantitiesOf({ populations, correlators = [] }: GroupPopulations): Quantity[] {
  return [...populations.map(populationQuantity), ...correlators.map(correlatorQuantity)]
}

/** A row for each point and each population or correlator. */
export function populationsTable({ by, groups }: Populations): CsvTable {
  return {
    header: [
      by ?? 'key',
      'shots',
      'quantity',
      ...DECODERS.flatMap((name) => [name, `${name}Low`, `${name}High`])
    ],
    rows: groups.flatMap((group) =>
      quantitiesOf(group).map((quantity) => [
        group.key,
        group.shots,
        quantity.code,
        ...DECODERS.flatMap((decoder) => [
          quantity[decoder].value,
          quantity[decoder].low,
          quantity[decoder].high
        ])
      ])
    )
  }
}
