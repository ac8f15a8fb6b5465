import { expect, test } from 'vitest'
import { withDependents, withInputs } from '../../../src-core/items'
import { sameNumbers } from '../../../src-core/project/same-numbers'
import { hasOwnName } from '../../../src-core/project/tree'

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
  [{ warnings: [{ code: 'calibration-order' }] }, { warnings: [] }, true],
  [{ warnings: [{ code: 'drift' }] }, { warnings: [] }, false],
  [{ model: 'decay' }, { model: 'peak' }, false]
])('%j repeated as %j counts as the same: %s', (stored, fresh, expected) => {
  expect(sameNumbers(stored, fresh)).toBe(expected)
})

test.each([
  ['transmon', 'transmon', false],
  ['Qubit q1, rabi', 'rabi', false],
  ['transmon, η = 0.01', 'renamed since', false],
  ['transmon, s₀ = −0.5', 'renamed since', false],
  ['transmon for the paper', 'transmon', true],
  ['Figure 3, target met', 'transmon', true]
])("the name '%s' of a result made from '%s' is the user's own: %s", (name, input, expected) => {
  expect(hasOwnName(name, input)).toBe(expected)
})
