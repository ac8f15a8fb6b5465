import { writeFileSync } from 'node:fs'
import { expect, test } from 'vitest'
import { times } from '../../../src-core/numerics/arrays'
import { Random } from '../../../src-core/numerics/random'
import { scratchFolder, softshotJson } from '../../support/cli'

const at = scratchFolder()

test('two swept settings give the values of each point, and keys of points as the best', () => {
  const random = new Random(5)
  const separations = { '0.1,400': 1, '0.1,800': 4.5, '0.2,400': 2, '0.2,800': 2.5 }
  const rows = Object.entries(separations).flatMap(([pair, separation]) =>
    times(1000, (i) => `${pair},${i % 2},${((i % 2) * separation + random.normal()).toFixed(3)}`)
  )
  writeFileSync(at('scan.csv'), ['amplitude,duration,state,signal', ...rows].join('\n'))
  const { settings, best, asGood, points } = softshotJson(
    'fit',
    at('scan.csv'),
    '--by',
    'amplitude',
    '--by',
    'duration'
  )
  expect(settings.map(({ name }) => name)).toEqual(['amplitude', 'duration'])
  expect(points.map(({ values }) => `${values.amplitude},${values.duration}`)).toEqual(
    Object.keys(separations)
  )
  expect(best).toEqual({ thresholded: points[1].key, soft: points[1].key })
  expect(asGood.thresholded).toEqual([points[1].key])

  const one = softshotJson('fit', at('scan.csv'), '--by', 'duration', '--where', 'amplitude=0.1')
  expect(Object.keys(one)).toEqual(expect.not.arrayContaining(['settings']))
  expect([one.best.soft, one.points[0].values]).toEqual([800, undefined])
})
