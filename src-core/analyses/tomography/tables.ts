import type { CsvTable } from '../../presentation/csv'
import { DECODERS, jointStates } from '../../values'
import type { Tomography } from './result'

/** A row for each element of the matrix. Rows and columns are counted from 0, so that 2 is the state 10. */
export function densityTable(result: Tomography): CsvTable {
  const states = jointStates(result.qubits.length)
  return {
    header: ['row', 'column', ...DECODERS.flatMap((name) => [`${name}Real`, `${name}Imaginary`])],
    rows: states.flatMap((_, row) =>
      states.map((_, column) => [
        row,
        column,
        ...DECODERS.flatMap((decoder) => {
          const { real, imaginary } = result[decoder].density
          return [real[row][column], imaginary[row][column]]
        })
      ])
    )
  }
}

export function expectationsTable(result: Tomography): CsvTable {
  return {
    header: ['pauli', ...DECODERS.flatMap((name) => [name, `${name}Low`, `${name}High`])],
    rows: result.soft.expectations.map(({ pauli }, i) => [
      pauli,
      ...DECODERS.flatMap((decoder) => {
        const { value, low, high } = result[decoder].expectations[i]
        return [value, low, high]
      })
    ])
  }
}
