import { expect, test } from 'vitest'
import { times } from '../../../src-core/numerics/arrays'
import { Random } from '../../../src-core/numerics/random'
import { LONGEST_NUMBER, writeNumber } from '../../../src-main/export/number-text'

const random = new Random(1)
const fraction = () => random.uniform() + random.uniform() / 2 ** 32
const neighbours = (value) => [-2, -1, 0, 1, 2].map((steps) => value * (1 + steps * 2 ** -53))

test.each([
  ['of any size', times(100_000, () => (fraction() - 0.5) * 10 ** (26 * random.uniform() - 8))],
  [
    'of few digits',
    times(50_000, (i) => Number((fraction() * 10 ** ((i % 23) - 7)).toPrecision(1 + (i % 16))))
  ],
  ['of few bits', times(20_000, (i) => random.below(2 ** (i % 31)) / 2 ** (i % 47))],
  ['near 1', times(20_000, () => 1 - fraction() * 10 ** (-16 * random.uniform()))],
  [
    'near powers',
    times(120, (i) => [Number(`1e${(i % 30) - 10}`), 2 ** (i - 60)].flatMap(neighbours)).flat()
  ],
  [
    'at the ends',
    [0, -0, -1, 2 ** 31 - 1, 2 ** 31, 5e-324, -Number.MAX_VALUE, NaN, -Infinity, -1.2345678901234567e-6]
  ]
])('numbers %s are written as String() writes them', (_, numbers) => {
  const [values, bytes] = [Float64Array.from(numbers), Buffer.alloc(3 + LONGEST_NUMBER)]
  const view = new DataView(bytes.buffer)
  const textOf = (index) => bytes.toString('latin1', 3, writeNumber(view, 3, values, index))
  expect(numbers.filter((value, index) => textOf(index) !== String(value))).toEqual([])
})
