import { readFileSync } from 'node:fs'
import { beforeAll, expect, test } from 'vitest'
import { readSource } from '../../../src-main/formats/read-source'
import { example, scratchFolder, softshot, softshotJson } from '../../support/cli'
import { npy } from '../../support/trace-files'
import { drawTraces, transmonCase } from '../../support/traces'

const at = scratchFolder()
const [LENGTH, SHOTS] = [16, 1500]
const readout = transmonCase({ length: LENGTH, lifetime: 60, linewidth: 2, shift: 1, noise: 1.2 })
const valueOf = ({ values }, shot, t) => [0, 1].map((channel) => values[(2 * shot + channel) * LENGTH + t])

const mix = drawTraces(readout, 2000, 0.25, 9)
const mixFile = (length) =>
  at(
    `mix${length}.npy`,
    npy('c8', [2000, length], ([shot, t]) => valueOf(mix, shot, t))
  )
const readings = ['--time-axis', '2', '--sample-time', '20ns']
let fit
beforeAll(() => {
  const states = [0, 1].map((state) => drawTraces(readout, SHOTS, state, state))
  at(
    'traces.npy',
    npy('c8', [2, SHOTS, LENGTH], ([state, shot, t]) => valueOf(states[state], shot, t))
  )
  fit = softshotJson(
    'fit',
    at('traces.npy'),
    readings,
    '--filter',
    'matched',
    '-o',
    at('cal.json'),
    '--weights',
    at('weights.npy')
  )
})

test('fit ranks the filters, and uses the one asked for', () => {
  expect(fit.filters.map(({ filter }) => filter).sort()).toEqual(['boxcar', 'matched', 'optimal', 'peak'])
  const errors = fit.filters.map(({ error }) => error.value)
  expect(errors).toEqual(errors.toSorted((a, b) => a - b))
  expect(fit).toMatchObject({
    filter: 'matched',
    shots: { minus: SHOTS, plus: SHOTS },
    traces: { sampleTime: 2e-8 }
  })
  expect(fit.adaptiveStopping.meanTime).toBeLessThan(LENGTH * 2e-8)
})

test('the exported weights and the threshold give the bits that decode gives', async () => {
  const [{ values: weights, shape }] = (await readSource({ path: at('weights.npy') })).arrays
  expect(shape).toEqual([LENGTH, 2])
  const { decoded } = softshotJson('decode', mixFile(LENGTH), '--calibration', at('cal.json'))
  const outputOf = (shot) =>
    weights.reduce((total, weight, i) => total + weight * valueOf(mix, shot, i >> 1)[i % 2], 0)
  expect(decoded.map(({ thresholded }) => thresholded)).toEqual(
    Array.from(mix.states, (_, shot) => Number(outputOf(shot) >= fit.threshold))
  )
  expect(decoded.filter(({ soft }, shot) => soft !== mix.states[shot]).length).toBeLessThan(0.08 * 2000)
})

test('estimate finds the share of + among traces', () => {
  const [{ plusProbability }] = softshotJson(
    'estimate',
    mixFile(LENGTH),
    '--calibration',
    at('cal.json')
  ).groups
  for (const { low, high } of Object.values(plusProbability))
    expect([low < 0.25, high > 0.25, high - low < 0.08]).toEqual([true, true, true])
})

test('the verdict puts the filter first, and the CSV of weights states its convention', () => {
  const { verdict } = softshotJson('compare', '--calibration', at('cal.json'), '--weights', at('weights.csv'))
  expect(verdict).toMatch(/^The matched filter misreads .* best boxcar .* on top of that filter\. To reach/)
  const lines = readFileSync(at('weights.csv'), 'utf8').trim().split(/\r?\n/)
  expect(lines[1]).toMatch(/^# O is the sum .* weight_I\[n\] \* I\[n\] \+ weight_Q/)
  expect(lines.slice(3, 6).map((line) => line.split(',')[0])).toEqual(['time (s)', '0', '2e-8'])
})

test.each([
  ['another length', () => [mixFile(12), '--time-axis', '1'], /16 samples long, but these are 12/],
  [
    'another sample time',
    () => [mixFile(LENGTH), '--sample-time', '10ns'],
    /every 20 ns, but these are sampled every 10 ns/
  ],
  ['plain shots', () => [example('transmon')], /not read as traces/]
])('decode refuses %s, with the cause', (_, data, cause) => {
  const { status, stderr } = softshot('decode', data(), '--calibration', at('cal.json'))
  expect(stderr).toMatch(cause)
  expect(status).toBe(1)
})

test('a filter without traces is refused', () => {
  const { status, stderr } = softshot('fit', example('ion'), '--filter', 'peak')
  expect(stderr).toMatch(/--filter has no effect/)
  expect(status).toBe(2)
})

test('version 2 is written only for traces, and a file whose filter is cut short is refused', () => {
  softshotJson('fit', example('ion'), '-o', at('plain.json'))
  const [plain, traces] = ['plain.json', 'cal.json'].map((name) => JSON.parse(readFileSync(at(name), 'utf8')))
  expect([plain.version, traces.version]).toEqual([1, 2])
  traces.traces.filter.weights.pop()
  expect(softshot('compare', '--calibration', at('short.json', JSON.stringify(traces))).stderr).toMatch(
    /damaged: "traces"/
  )
})

test('a stored calibration of version 2 still reads traces of its kind', () => {
  const { decoded } = softshotJson(
    'decode',
    mixFile(LENGTH),
    '--calibration',
    'test/fixtures/calibration-v2-simulated-traces.json'
  )
  const exactErrors = mix.states.filter(
    (state, shot) =>
      readout.exact(mix.values.subarray(2 * shot * LENGTH, 2 * (shot + 1) * LENGTH)) > 0 !== (state === 1)
  )
  expect(decoded.filter(({ soft }, shot) => soft !== mix.states[shot]).length).toBeLessThan(
    1.2 * exactErrors.length
  )
})
