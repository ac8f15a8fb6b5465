// Simulated files as xarray saves them, whose truth is known, and measured sweeps with no calibration.
import { existsSync, readFileSync } from 'node:fs'
import { beforeAll, describe, expect, test } from 'vitest'
import { times } from '../../../src-core/numerics/arrays'
import { Random } from '../../../src-core/numerics/random'
import { scratchFolder, softshotJson } from '../../support/cli'
import { hasMeasuredData, measured } from '../../support/shared-data'
import { csv } from '../../support/shots'
import { gaussian, missBy, mixed } from '../../support/simulate'

const at = scratchFolder()
const chipCase = (name) => measured(`../cases/chip/${name}`)
const halfWidth = ({ low, high }) => (high - low) / 2

describe.skipIf(!existsSync(chipCase('t1.nc')))('a simulated chip', () => {
  const calibration = ['--calibration', at('chip.json')]
  beforeAll(() => softshotJson('fit', chipCase('2026-12-22/ds_raw.nc'), '--chip', at('chip.json')))

  test('each qubit gets its own T₁', () => {
    const { qubits } = softshotJson('curve', chipCase('t1.nc'), calibration)
    expect(qubits.map(({ qubit, model }) => [qubit, model])).toEqual(
      [1, 2, 3, 4, 5].map((n) => [`q${n}`, 't1'])
    )
    qubits.forEach(({ parameters: { T1 } }, i) => {
      expect(T1.unit).toBe('ns')
      const truth = 40_000 + 5000 * i
      expect(Math.abs(missBy(T1.soft, truth))).toBeLessThan(1)
      expect(halfWidth(T1.soft) / truth).toBeLessThan(0.15)
    })
  })

  test('benchmarking gives the error of a Clifford, with the scatter between sequences', () => {
    const { model, parameters, scatter } = softshotJson(
      'curve',
      chipCase('rb.nc'),
      '--qubit-names',
      'q1',
      calibration
    )
    expect(model).toBe('rb')
    expect(Math.abs(missBy(parameters.errorPerClifford.soft, 1.5e-3))).toBeLessThan(1)
    expect(halfWidth(parameters.errorPerClifford.soft)).toBeLessThan(0.5e-3)
    expect(scatter).toBeGreaterThan(1)
  })

  test('tomography gives the fidelity of the Bell state', () => {
    const { soft, thresholded } = softshotJson(
      'tomography',
      chipCase('bell.csv'),
      '--basis',
      'basis',
      '--target',
      '00+11',
      calibration
    )
    for (const { fidelity } of [soft, thresholded]) {
      expect(Math.abs(missBy(fidelity, 0.94))).toBeLessThan(1)
      expect(halfWidth(fidelity)).toBeLessThan(0.04)
    }
  })
})

// The references are from least squares on the mean signal, with one standard error.
test.skipIf(!hasMeasuredData).each([
  ['t1.ddh5', 't1', 'T1', 43_700, 2200],
  ['power-rabi.ddh5', 'rabi', 'piPulse', 1.209, 0.011]
])('the measured %s is fitted with no calibration', (file, model, key, reference, error) => {
  const result = softshotJson('curve', measured(`labcore/${file}`))
  const { soft } = result.parameters[key]
  expect(result.model).toBe(model)
  expect(Math.abs(soft.value - reference)).toBeLessThan(2 * error)
  expect(halfWidth(soft) / (1.96 * error)).toBeGreaterThan(0.6)
  expect(halfWidth(soft) / (1.96 * error)).toBeLessThan(1.7)
})

test('the report of a Ramsey fit says that neither the sign of the detuning nor an alias can be told', () => {
  const [random, source] = [new Random(1), gaussian()]
  const excited = (delay) => (1 + Math.exp(-delay / 25) * Math.cos(2 * Math.PI * -0.1 * delay)) / 2
  const rows = times(51, (delay) => times(300, () => [delay, mixed(source, excited(delay))(null, random)]))
  const file = at('ramsey.csv', csv('delay (us),O', rows.flat()))
  softshotJson('curve', file, '--model', 'ramsey', '--report', at('ramsey.html'))
  expect(readFileSync(at('ramsey.html'), 'utf8')).toMatch(
    /exactly as well, and never tell the sign of a detuning/
  )
})
