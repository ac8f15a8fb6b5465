import { expect, test } from 'vitest'
import { withDependents, withInputs } from '../../../src-core/project/items'
import { sameNumbers } from '../../../src-core/project/same-numbers'

const entries = [[], [1], [2], [], [4, 2]].map((inputs, i) => ({ id: i + 1, inputs }))

test('an item knows what came of it and what it came from', () => {
  expect(withDependents(entries, 1)).toEqual([1, 2, 3, 5])
  expect(withInputs(entries, 5).sort()).toEqual([1, 2, 4, 5])
})

test.each([
  [{ rates: [1e-20, 0] }, { rates: [1.00000001e-20, 0] }, true],
  [{ rates: [1e-20] }, { rates: [1.0001e-20] }, false],
  [{ rates: [1] }, { rates: [1, 2] }, false],
  [{ needed: null }, { needed: 5 }, false],
  [{ name: 'old', model: 'decay' }, { name: 'new', model: 'decay' }, true],
  [{ model: 'decay' }, { model: 'peak' }, false]
])('%j repeated as %j counts as the same: %s', (stored, fresh, expected) => {
  expect(sameNumbers(stored, fresh)).toBe(expected)
})
