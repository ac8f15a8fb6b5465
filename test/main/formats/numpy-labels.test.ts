import { strToU8, zipSync } from 'fflate'
import { expect, test } from 'vitest'
import { Random } from '../../../src-core/numerics/random'
import { scratchFolder, softshot, softshotJson } from '../../support/cli'
import { npy } from '../../support/trace-files'

const at = scratchFolder()
const random = new Random(1)

function archive(labels) {
  const entries = {
    'O.npy': npy('f8', [5, 200], () => random.normal()),
    'wait.npy': npy('f8', [5], () => random.uniform())
  }
  return at('shots.npz', zipSync({ ...entries, 'softshot.json': strToU8(JSON.stringify(labels)) }))
}

test("an archive's labels name its axes and their units", () => {
  const arrays = {
    O: { dimensions: ['wait', 'shot'] },
    wait: { dimensions: ['wait'], attributes: { units: 'ns' } }
  }
  expect(softshotJson('inspect', archive({ arrays })).axes).toMatchObject([
    { name: 'wait', unit: 'ns', role: 'sweep' },
    { name: 'shot', role: 'shot' }
  ])
})

test.each([
  [{ arrays: { O: { dimensions: ['shot'] } } }, 'one dimension for each axis of "O"'],
  [[1, 2], 'does not describe arrays']
])('labels that do not fit are refused: %j', (labels, message) => {
  expect(softshot('inspect', archive(labels))).toMatchObject({
    status: 1,
    stderr: expect.stringContaining(message)
  })
})
