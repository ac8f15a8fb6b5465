import type { ShotRows } from '../../codes/tally'
import type { Column, Numbers, Table } from '../../presentation/columns'
import { DECODERS } from '../../values'
import type { Rows } from '../analysis'

/** The shots of all runs, in the order in which these were given. */
export interface CodeRows extends Rows, ShotRows {
  shots: number[]
}

export function shotTable({ shots, actual, predicted, weight }: CodeRows): Table<Numbers> {
  const [run, shot] = [new Int32Array(actual.length), new Int32Array(actual.length)]
  let row = 0
  shots.forEach((count, index) => {
    run.fill(index + 1, row, row + count)
    for (let number = 1; number <= count; number++) shot[row++] = number
  })
  const column = (name: string, all: Numbers): Column<Numbers> => ({
    name,
    values: (from, to) => all.subarray(from, to)
  })
  const columns = [
    column('shot', shot),
    column('actual', actual),
    ...DECODERS.map((decoder) => column(decoder, predicted[decoder])),
    ...DECODERS.map((decoder) => column(`${decoder}Weight`, weight[decoder])),
    ...(shots.length > 1 ? [column('run', run)] : [])
  ]
  return { rows: actual.length, columns }
}
