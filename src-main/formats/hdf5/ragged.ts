import { InputError } from '../../../src-core/errors'
import { times } from '../../../src-core/numerics/arrays'
import { describeFailure } from '../failure'
import { LIMITS, requireEntries } from '../limits'
import type { Listed } from '../listing'
import { rowMajor, unpackNumbers } from '../unpack'
import { obstacleOf } from './dataset'
import type { Dataset } from './nodes'
import { codeOf, numberTypeOf, TYPES } from './types'

/** Rows of numbers that differ in length become an array each, such as `shots/0` and `shots/1`. */
export function listRagged(dataset: Dataset): Listed[] {
  const { file, path, metadata } = dataset
  const item = metadata.vlen_type
  if (metadata.type !== TYPES.ragged || !item || !codeOf(item) || metadata.shape?.length !== 1) return []
  const name = path.slice(1)
  // The library gives each row as its length and a pointer into the library's memory.
  const rowAt = (row: number): number[] => {
    const { buffer, byteOffset } = file.bytesOf(path, metadata)
    return [0, 4].map((at) => new DataView(buffer, byteOffset).getUint32(row * metadata.size + at, true))
  }
  const load = (row: number): ReturnType<Listed['load']> => {
    const [length, offset] = rowAt(row)
    const layout = { offset, axes: rowMajor([length], item.size) }
    return { values: unpackNumbers(file.library.HEAPU8, numberTypeOf(item, metadata), layout) }
  }
  try {
    requireEntries(metadata.total_size, LIMITS.arrays)
    const obstacle = obstacleOf(dataset)
    if (obstacle) throw new InputError(obstacle)
    return times(metadata.total_size, (row) => ({
      name: `${name}/${row}`,
      shape: [rowAt(row)[0]],
      kind: 'real',
      load: () => load(row)
    }))
  } catch (error) {
    // It must not block the file's other arrays.
    return [
      { name, shape: metadata.shape, kind: 'real', obstacle: describeFailure(error), load: () => load(0) }
    ]
  }
}
