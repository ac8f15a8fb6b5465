import { readFileSync } from 'node:fs'
import h5 from 'h5wasm/node'
import { expect, test } from 'vitest'
import { times } from '../../../src-core/numerics/arrays'
import { Random } from '../../../src-core/numerics/random'
import { argumentsFor } from '../../../src-main/cli/flags'
import { readSource } from '../../../src-main/formats/read-source'
import { scratchFolder, softshot } from '../../support/cli'
import { importCalibration } from '../../support/import'
import { npy, tracesIn } from '../../support/trace-files'

const at = scratchFolder()
const random = new Random(1)
const file = at(
  'traces.npy',
  npy('i2', [2, 100, 32], ([state, , t]) => 50 * state + 900 * (t % 2) + random.below(200) - 100)
)

test('the options for traces reach the mapping, and come back as options', () => {
  const mappingWith = (...options) => {
    expect(
      softshot('inspect', file, '--time-axis', '2', ...options, '--save-mapping', at('saved.json')).status
    ).toBe(0)
    return JSON.parse(readFileSync(at('saved.json'), 'utf8'))
  }
  expect(mappingWith()).toMatchObject({ interleaved: true })
  const choices = { interleaved: false, sampleTime: 2.5e-6 }
  expect(mappingWith(...argumentsFor(choices, [], {}))).toMatchObject(choices)
  expect(softshot('fit', file, '--sample-time', '20').stderr).toMatch(/with its unit, as in 20ns/)
})

test('HDF5 traces stay compact, unless attributes scale them or mark some as missing', async () => {
  await h5.ready
  const shape = [2, 600, 256]
  const data = Int16Array.from(
    { length: 2 * 600 * 256 },
    (_, i) => random.below(200) - 50 * Number(i < 600 * 256)
  )
  data[3] = -999
  const saved = new h5.File(at('traces.h5'), 'w')
  const create = (name) =>
    saved.create_dataset({ name, data, shape, chunks: [1, 100, 64], compression: 'gzip' })
  create('plain')
  create('scaled').create_attribute('scale_factor', 0.5)
  create('gappy').create_attribute('_FillValue', -999)
  saved.close()
  const source = await readSource({ path: at('traces.h5') })
  const read = async (name) => {
    const { minus } = (await importCalibration(source, { arrays: [name], timeAxis: 2 })).payload.sets[0]
      .samples
    return [minus.traces.blocks[0][0].values.constructor, minus.traces.count, tracesIn(minus).at(-1)]
  }
  const last = (scale) => times(256, (t) => scale * data[599 * 256 + t])
  expect(await read('plain')).toEqual([Int16Array, 600, last(1)])
  expect(await read('scaled')).toEqual([Float64Array, 600, last(0.5)])
  expect(await read('gappy')).toEqual([Float64Array, 599, last(1)])
})
