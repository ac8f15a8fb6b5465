import { readFileSync } from 'node:fs'
import { beforeAll, expect, test } from 'vitest'
import { times } from '../../../src-core/numerics/arrays'
import { Random } from '../../../src-core/numerics/random'
import { example, scratchFolder, softshot, softshotJson } from '../../support/cli'
import { csv, parseCsv } from '../../support/shots'

const at = scratchFolder()
const random = new Random(8)
const calibration = ['--calibration', at('transmon.json')]
const shot = (chance) => (3 * Number(random.uniform() < chance) + random.normal()).toFixed(3)
const holds = ({ low, high }, truth) => low < truth && truth < high

beforeAll(() => softshotJson('fit', example('transmon'), '-o', at('transmon.json')))

test('the example gives its T₁ with the unit, both ways, and writes its points and parameters', () => {
  const files = ['-o', at('points.csv'), '--parameters-file', at('parameters.csv')]
  const { model, parameters, shotSaving, goodness, warnings } = softshotJson(
    'curve',
    example('t1'),
    calibration,
    files
  )
  expect([model, parameters.T1.unit, warnings.filter(({ code }) => code !== 'guessed-mapping')]).toEqual([
    't1',
    'us',
    []
  ])
  expect([holds(parameters.T1.soft, 40), holds(parameters.T1.thresholded, 40)]).toEqual([true, true])
  expect(shotSaving.low).toBeGreaterThan(0)
  expect(goodness.pValue).toBeGreaterThan(0.01)
  expect(parseCsv(readFileSync(at('points.csv'), 'utf8'))).toHaveLength(31)
  expect(parseCsv(readFileSync(at('parameters.csv'), 'utf8'))).toContainEqual(
    expect.objectContaining({ parameter: 'T1', soft: parameters.T1.soft.value })
  )
  expect(softshot('curve', example('t1'), calibration).stdout).toMatch(/^T₁ = [34]\d\.\d µs \(/)
})

test('a range, a fixed parameter and a formula are obeyed', () => {
  const fit = (...options) => softshotJson('curve', example('t1'), calibration, options)
  expect(fit('--range', '10,50').points.map(({ x }) => x)).toEqual(times(9, (i) => 10 + 5 * i))
  expect(fit('--model', 't1', '--fix', 'T1=30').parameters.T1).toMatchObject({
    isFixed: true,
    soft: { value: expect.closeTo(30) }
  })
  const own = fit('--formula', 'a*exp(-x/tau)+c').parameters.tau.soft.value
  expect(own).toBeCloseTo(fit().parameters.T1.soft.value, 1)
})

test("each qubit of a chip's sweep gets its own fit, also with no calibration, and the report has one table", () => {
  const truth = { q1: 20, q2: 50 }
  const rows = Object.entries(truth).flatMap(([qubit, T1]) =>
    times(21 * 300, (i) => [qubit, 8 * (i % 21), shot(Math.exp((-8 * (i % 21)) / T1))])
  )
  const { qubits } = softshotJson(
    'curve',
    at('chip.csv', csv('qubit,delay (us),O', rows)),
    '--report',
    at('chip.html')
  )
  expect(qubits.map(({ model }) => model)).toEqual(['t1', 't1'])
  expect(qubits.map(({ qubit, parameters }) => holds(parameters.T1.soft, truth[qubit]))).toEqual([true, true])
  const report = readFileSync(at('chip.html'), 'utf8')
  for (const text of ['Over 2 qubits, T₁ ranges from', 'profile likelihood']) expect(report).toContain(text)
})

test('interleaved benchmarking is told from its reference by a second column', () => {
  const rows = Object.entries({ interleaved: 0.98 * 0.99, reference: 0.99 }).flatMap(([series, p]) =>
    times(12 * 2000, (i) => [series, 1 + 20 * (i % 12), shot(0.5 - 0.5 * p ** (1 + 20 * (i % 12)))])
  )
  const { model, parameters } = softshotJson(
    'curve',
    at('irb.csv', csv('series,depth,O', rows)),
    '--by',
    'depth',
    '--by',
    'series'
  )
  expect([model, holds(parameters.gateError.soft, 0.01)]).toEqual(['rb-interleaved', true])
})

test.each([
  [['--formula', 'process.exit(1)'], /formula/i],
  [['--formula', 'a*x', '--model', 't1'], /--model has no effect/],
  [['--fix', 'T1'], /name and a value/],
  [['--model', 't1', '--fix', 'colour=1'], /colour/],
  [['--range', '500,600'], /No value of "delay" lies in the range/]
])('%j is refused with its cause', (options, message) => {
  const { status, stderr } = softshot('curve', example('t1'), calibration, options)
  expect([status > 0, stderr]).toEqual([true, expect.stringMatching(message)])
  expect(stderr).not.toContain('Unexpected')
})
