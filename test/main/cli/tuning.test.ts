import { readFileSync } from 'node:fs'
import { describe, expect, test } from 'vitest'
import { times } from '../../../src-core/numerics/arrays'
import { Random } from '../../../src-core/numerics/random'
import { example, scratchFolder, softshot, softshotJson } from '../../support/cli'
import { hasMeasuredData, measured } from '../../support/shared-data'
import { csv } from '../../support/shots'
import { missBy } from '../../support/simulate'

const at = scratchFolder()

test('a setting sweep names its best settings, and reports them', () => {
  const { points, best, asGood, setting } = softshotJson(
    'fit',
    example('amplitude-sweep'),
    '--by',
    'amplitude',
    '--report',
    at('sweep.html')
  )
  expect(points.map(({ key }) => key)).toEqual(times(9, (i) => 10 + 5 * i))
  expect(setting).toEqual({ name: 'amplitude', unit: 'mV' })
  const errorAt = (key) => points.find((point) => point.key === key).error.mean.value
  expect(errorAt(best.thresholded)).toBe(Math.min(...points.map(({ key }) => errorAt(key))))
  expect(asGood.soft).toContain(best.soft)
  expect(asGood.soft).not.toContain(10)
  expect(readFileSync(at('sweep.html'), 'utf8')).toContain('The best amplitude for one thresholded shot')
})

test('a joint sweep with calibration points follows its parity, and is written as CSV', () => {
  const { groups } = softshotJson(
    'estimate',
    example('two-qubits'),
    '--joint',
    '--calibration-points',
    '-2,-1',
    '--correlator',
    '1,2',
    '-o',
    at('joint.csv')
  )
  expect(groups.map(({ key }) => key)).toEqual(times(13, (i) => 15 * i))
  for (const { key, correlators } of groups)
    expect(missBy(correlators[0].soft, 0.9 * Math.cos((key * Math.PI) / 90))).toBeLessThan(1.6)
  const lines = readFileSync(at('joint.csv'), 'utf8').trim().split('\n')
  expect(lines).toHaveLength(1 + 13 * 5)
  expect(lines[5].split(',').slice(0, 4)).toEqual([
    '0',
    '500',
    'Z1Z2',
    String(groups[0].correlators[0].thresholded.value)
  ])
})

describe('saved calibrations', () => {
  const random = new Random(1)
  const read = (level) =>
    [
      [0, 0],
      [4, 0],
      [4, 4]
    ][level].map((centre) => (centre + random.normal()).toFixed(3))
  const heralded = (level) => {
    const start = Number(random.uniform() < 0.1)
    return [...read(start), ...read(level === 2 ? 2 : level ^ start)]
  }

  test('with a herald and a third state give heralded populations of three levels', () => {
    const herald = ['--herald', 'I_pre,Q_pre']
    const shots = at(
      'three.csv',
      csv(
        'I_pre,Q_pre,I,Q,state',
        times(4500, (i) => [...heralded(i % 3), i % 3])
      )
    )
    const fitted = softshotJson('fit', shots, ...herald, '-o', at('three.json'))
    expect(fitted.shots.heraldedOut / 3000).toBeCloseTo(0.12, 1.5)
    fitted.assignmentMatrix.forEach((row, level) => expect(row[level]).toBeGreaterThan(0.92))

    const mix = at(
      'mix.csv',
      csv(
        'I_pre,Q_pre,I,Q',
        times(2000, (i) => heralded(i < 400 ? 2 : 0))
      )
    )
    const { groups, shots: counted } = softshotJson(
      'estimate',
      mix,
      ...herald,
      '--calibration',
      at('three.json'),
      '--levels',
      '3'
    )
    expect(groups[0].shots + counted.heraldedOut).toBe(2000)
    expect(groups[0].populations.map(({ state }) => state)).toEqual(['0', '1', '2'])
    groups[0].populations.forEach(({ soft }, level) =>
      expect(soft.value).toBeCloseTo([0.8, 0, 0.2][level], 1.4)
    )
  })

  test('from joint labels carry their crosstalk into a joint estimate', () => {
    const shot = (first, second) =>
      [4 * first + 0.8 * second, 4 * second].map((level) => (level + random.normal()).toFixed(3))
    const rows = times(4000, (i) => [...shot((i >> 1) & 1, i & 1), 'ge'[(i >> 1) & 1] + 'ge'[i & 1]])
    const { qubits, crosstalk } = softshotJson(
      'fit',
      at('pair.csv', csv('O1,O2,state', rows)),
      '-o',
      at('pair.json')
    )
    expect(crosstalk.matrix.rows.map(({ prepared }) => prepared)).toEqual(['00', '01', '10', '11'])
    const calibrations = qubits.flatMap(({ qubit }) => ['--calibration', at(`pair-${qubit}.json`)])
    const { groups, warnings } = softshotJson(
      'estimate',
      at(
        'ten.csv',
        csv(
          'O1,O2',
          times(500, () => shot(1, 0))
        )
      ),
      '--joint',
      calibrations
    )
    expect(groups[0].populations.find(({ state }) => state === '10').soft.value).toBeGreaterThan(0.9)
    expect(warnings.map(({ code }) => code)).toContain('crosstalk')
  })
})

test.each([
  [[], /--calibration FILE, or its points/],
  [['--calibration-points', '1'], /positions of the points/],
  [['--calibration-points', '0,1', '--calibration', 'other.json'], /replaces --calibration/],
  [['--calibration-points', '0,1', '--correlator', '1,2'], /needs --joint or --levels 3/]
])('estimate refuses %j', (options, message) => {
  const { status, stderr } = softshot('estimate', example('rabi'), ...options)
  expect([status, stderr]).toEqual([2, expect.stringMatching(message)])
})

describe.skipIf(!hasMeasuredData)('measured data', () => {
  test('an amplitude sweep of two qubits needs no option', () => {
    const { qubits } = softshotJson(
      'fit',
      measured('tergite/dataset_ro_amplitude_three_state_optimization_0.hdf5')
    )
    expect(qubits.map(({ points }) => points.length)).toEqual([17, 17])
    const near = (amplitude) => qubits[0].points.find(({ key }) => Math.abs(key - amplitude) < 0.0015)
    for (const [amplitude, error] of [
      [0.005, 0.332],
      [0.025, 0.08],
      [0.054, 0.034],
      [0.06, 0.041]
    ])
      expect(Math.abs(near(amplitude).error.mean.value - error)).toBeLessThan(0.015)
    expect(qubits[0].best.thresholded).toBeGreaterThan(0.035)
    expect(near(0.054).assignmentMatrix).toHaveLength(3)
  })

  test('a reset experiment is estimated from its own calibration points', () => {
    const { qubits } = softshotJson(
      'estimate',
      measured('tergite/dataset_reset_calibration_ssro_0.hdf5'),
      '--calibration-points',
      '9,10,11'
    )
    const found = qubits[1].groups.map(({ plusProbability }) => plusProbability.softDecoded.value)
    expect(found).toHaveLength(9)
    found.forEach((value, i) => expect(Math.abs(value - [0, 0.86, 0.89][i % 3])).toBeLessThan(0.015))
  })

  test('two-qubit tomography gives the marginals and ⟨ZZ⟩ of its 36 rotations', () => {
    const { readings } = softshotJson('inspect', '--for', 'estimation', measured('pycqed/162604_Tomo_0.hdf5'))
    const offered = readings.slice(0, 3).find((reading) => reading.arguments.includes('--joint'))
    expect(offered.arguments).toEqual(expect.arrayContaining(['64', '36-42,50-56,43-49,57-63']))
    const { groups } = softshotJson('estimate', ...offered.arguments)
    const s = [-1, 1, 0, 0, 0, 0]
    for (const { key, correlators } of groups.slice(0, 36)) {
      const [first, second] = [s[key % 6], s[Math.floor(key / 6)]]
      ;[first, second, first * second].forEach((truth, i) =>
        expect(Math.abs(correlators[i].soft.value - truth)).toBeLessThan(0.2)
      )
    }
  })
})
