import { existsSync, readFileSync } from 'node:fs'
import { describe, expect, test } from 'vitest'
import { scratchFolder, softshot, softshotJson } from '../../support/cli'
import { hasMeasuredData, measured } from '../../support/shared-data'
import { parseCsv } from '../../support/shots'

const at = scratchFolder()
const reference = (name) => measured(`../reference/codes/${name}`)
const rowsOf = (path) => parseCsv(readFileSync(path, 'utf8'))
const gaussian = ['--readout', 'gaussian', '--snr', 4.21788]
const codesOf = ({ warnings }) =>
  warnings.map(({ code }) => code).filter((code) => code !== 'guessed-mapping')

describe.skipIf(!existsSync(reference('analog')))('against PyMatching', () => {
  test.each(['rep_d5', 'rep_d5_noreset', 'surface_d3', 'surface_d3_noreset', 'surface_d5'])(
    'both matchings of every analog shot of %s weigh the same',
    (name) => {
      const inputs = [reference(`analog/${name}.npy`), '--circuit', reference(`circuits/${name}.stim`)]
      const result = softshotJson('qec', inputs, gaussian, '-o', at('rows.csv'))
      const [rows, expected] = [rowsOf(at('rows.csv')), rowsOf(reference(`analog/${name}.csv`))]
      expect(rows.map(({ actual }) => actual)).toEqual(expected.map(({ actual }) => actual))
      const furthest = (own, key) => Math.max(...rows.map((row, i) => Math.abs(row[own] - expected[i][key])))
      expect(furthest('softWeight', 'soft_weight')).toBeLessThan(1e-3)
      expect(furthest('thresholdedWeight', 'hard_weight')).toBeLessThan(1e-3)
      const failures = expected.filter((row) => row.soft_prediction !== row.actual).length
      expect([result.logicalError.soft.value, codesOf(result)]).toEqual([failures / rows.length, []])
    }
  )

  test('a colour code is refused', () => {
    const { status, stderr } = softshot('qec', '--circuit', reference('circuits/colour_d5.stim'), gaussian)
    expect([status > 0, stderr]).toEqual([true, expect.stringContaining('colour_d5.stim')])
  })
})

describe.skipIf(!hasMeasuredData)('on Sycamore', () => {
  const runs = ['d3_r05_center_3_5', 'd5_r05_center_5_5']
  const file = (run, name) => measured(`sycamore/surface_code_bX_${run}/${name}`)
  const bits = (run, name) =>
    readFileSync(file(run, `obs_flips_${name}.01`), 'utf8')
      .trim()
      .split('\n')
      .map(Number)
  const inputs = (circuit) =>
    runs.flatMap((run) => [
      ...[file(run, 'measurements.b8'), '--circuit', file(run, circuit)],
      ...['--sweep-bits', file(run, 'sweep.b8')]
    ])
  const shares = ({ distances }, decoder) =>
    runs.map((run, i) => {
      const [actual, predicted] = [bits(run, 'actual'), bits(run, `predicted_by_${decoder}`)]
      const published = actual.filter((bit, shot) => bit !== predicted[shot]).length / actual.length
      return distances[i].logicalError.thresholded.value / published
    })

  test('matching fails as often as the published one, and bits claim no gain', () => {
    const models = runs.flatMap((run) => ['--dem', file(run, 'circuit_detector_error_model.dem')])
    for (const given of [inputs('circuit_noisy.stim'), [...inputs('circuit_ideal.stim'), ...models]]) {
      const result = softshotJson('qec', given, '-o', at('rows.csv'))
      for (const share of shares(result, 'pymatching')) expect(Math.abs(share - 1)).toBeLessThan(0.01)
      expect(rowsOf(at('rows.csv')).map(({ actual }) => actual)).toEqual(
        runs.flatMap((run) => bits(run, 'actual'))
      )
      expect(result).toMatchObject({
        source: 'bits',
        ratio: { value: 1 },
        distances: [{ distance: 3 }, { distance: 5 }]
      })
    }
  })

  test('correlated matching fails at most 3% more often than the published one', () => {
    const result = softshotJson('qec', inputs('circuit_noisy.stim'), '--correlated')
    for (const share of shares(result, 'correlated_matching')) expect(share).toBeLessThan(1.03)
  })

  test('it is not decoded without its sweep bits, or without any noise', () => {
    expect(softshot('qec', inputs('circuit_noisy.stim').slice(0, 3)).stderr).toContain('9 sweep bits')
    expect(softshot('qec', inputs('circuit_ideal.stim')).stderr).toContain('has no noise')
  })
})
