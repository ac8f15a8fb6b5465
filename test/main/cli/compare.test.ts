import { readFileSync } from 'node:fs'
import { describe, expect, test } from 'vitest'
import { scratchFolder, softshot, softshotJson } from '../../support/cli'
import { bogota, hasMeasuredData, measured } from '../../support/shared-data'
import { csv, gaussianShots, histogramOf, parseCsv } from '../../support/shots'

const at = scratchFolder()
const shots = gaussianShots(10_000)
const file = at('shots.csv', csv('O,state', shots))
const overlap = (a, b) => a.low <= b.high && b.low <= a.high
const holds = ({ low, high }, truth) => low <= truth && truth <= high

describe('on data', () => {
  test('prints the documented keys, with the true rates inside its intervals', () => {
    const result = softshotJson('compare', file, '--max-qubits', '3')
    expect(result.shots).toEqual({ minus: 10_000, plus: 10_000, skipped: 0 })
    expect(Object.keys(result)).toEqual(
      expect.arrayContaining(['model', 'threshold', 'qubitsNeeded', 'verdict', 'warnings'])
    )
    expect(Object.keys(result.scaledMse)).toEqual(['thresholdedAverage', 'softAverage', 'softDecoded'])
    expect(Math.abs(result.threshold)).toBeLessThan(0.15)
    expect(holds(result.error.mean, 0.02275)).toBe(true)
    expect(result.repetition.map(({ qubits }) => qubits)).toEqual([1, 2, 3])
    // Φ(−2√2), and 3ε² − 2ε³.
    expect(holds(result.repetition[1].soft, 0.002339)).toBe(true)
    expect(holds(result.repetition[2].thresholded, 0.001529)).toBe(true)
  })

  test('a saved calibration, and a file for each state, give the same comparison', () => {
    const direct = softshotJson('compare', file)
    expect(softshot('fit', file, '-o', at('calibration.json')).status).toBe(0)
    expect(softshotJson('compare', '--calibration', at('calibration.json'))).toEqual(direct)
    const [minus, plus] = [0, 1].map((state) =>
      at(
        `part-${'ab'[state]}.csv`,
        csv(
          'O',
          shots.filter((shot) => shot[1] === state).map(([value]) => [value])
        )
      )
    )
    expect(softshotJson('compare', '--minus', minus, '--plus', plus)).toEqual(direct)
  })

  test("Monte Carlo on a calibration's shots agrees with its rates and MSEs", () => {
    const { repetition, simulated, scaledMse, finiteMse } = softshotJson(
      'compare',
      file,
      '--simulate',
      '1e6',
      '--simulate-estimators'
    )
    expect(simulated[1].soft.value / repetition[1].soft.value).toBeCloseTo(1, 0.8)
    expect(finiteMse.softDecoded.scaledMse.value / scaledMse.softDecoded.value).toBeCloseTo(1, 1)
  })

  test('several qubits get a calibration file each, and one overview', () => {
    const rows = [1, 2].flatMap((qubit) =>
      gaussianShots(1500, qubit).map(([value, state]) => [qubit, value + (qubit - 1) * state, state])
    )
    const chip = at('chip.csv', csv('qubit,O,state', rows))
    const { qubits } = softshotJson('fit', chip, '-o', at('chip.json'))
    expect(qubits.map(({ qubit }) => qubit)).toEqual(['1', '2'])
    expect(qubits[1].error.mean.high).toBeLessThan(qubits[0].error.mean.low)
    expect(JSON.parse(readFileSync(at('chip-2.json'), 'utf8')).error).toEqual(qubits[1].error)
    expect(softshotJson('fit', chip, '--where', 'qubit=2').error).toEqual(qubits[1].error)
    expect(softshot('compare', chip).stdout).toMatch(
      /Name +Single-shot error +SNR .*Threshold +Main cause[^]*Name +Qubits for 10⁻³, thresholded/
    )
  })

  test('a saved mapping reads the next file', () => {
    const odd = (name, seed) =>
      at(
        name,
        csv(
          'a,b,c',
          gaussianShots(500, seed).map(([value, state]) => [state ? 'left' : 'right', 7 * seed, value])
        )
      )
    expect(softshot('fit', odd('first.csv', 1)).status).toBe(1)
    softshotJson(
      'inspect',
      at('first.csv'),
      '--state',
      'a',
      '--minus-value',
      'right',
      '--signal',
      'c',
      '--save-mapping',
      at('mapping.json')
    )
    expect(softshotJson('fit', odd('second.csv', 2), '--mapping', at('mapping.json'))).toMatchObject({
      shots: { minus: 500, plus: 500 },
      plusAbove: true
    })
  })
})

describe('on a readout of the paper', () => {
  const gaussian = ['compare', '--readout', 'gaussian', '--snr', '2']

  test('is exact, and repeats the claim of 6 qubits against 9', () => {
    const { repetition, qubitsNeeded, closedForms } = softshotJson(
      ...gaussian,
      '--eta',
      '0.01',
      '--target',
      '8e-4'
    )
    expect(qubitsNeeded).toEqual({ thresholded: 9, bestCut: 9, soft: 6 })
    expect(repetition[4].soft.value / 0.00193873).toBeCloseTo(1, 2)
    expect(closedForms.rows[8].thresholded / 0.000289376).toBeCloseTo(1, 4)
    expect(repetition[4].soft.low).toBe(repetition[4].soft.high)
    expect(
      softshotJson('compare', '--readout', 'peak', '--snr', '2', '--fractional-bins').readout.bins
    ).toBeCloseTo(1.353, 2)
  })

  test('simulates the same counts on any number of threads, and others with another seed', () => {
    const simulated = (...options) => softshotJson(...gaussian, '--simulate', '330001', ...options).simulated
    const one = simulated('--threads', '1')
    expect(simulated('--threads', '3')).toEqual(one)
    expect(simulated('--seed', '2')).not.toEqual(one)
    expect(Math.abs(one[2].soft.value - 0.00715294)).toBeLessThan(one[2].soft.high - one[2].soft.low)
  })

  test('paper writes every figure and the table', () => {
    const { files } = softshotJson('paper', '-o', at('paper'))
    for (const figure of ['1', '2a', '2b', 's1', 's2d', 's3', 's4b', 's5b', 's6b'])
      expect(files).toContain(at(`paper/fig-${figure}.pdf`))
    const rows = parseCsv(readFileSync(at('paper/published-and-computed.csv'), 'utf8'))
    expect(rows).toHaveLength(44)
    for (const { published, computed } of rows) expect(Math.abs(computed / published - 1)).toBeLessThan(0.012)
  })
})

describe.skipIf(!hasMeasuredData)('on measured shots (skipped without them)', () => {
  test('finds the gain with no option, and a histogram of the projection agrees', () => {
    const result = softshotJson('compare', bogota('0_1', 0), '--report', at('report.html'))
    expect(result.shots).toEqual({ minus: 2048, plus: 2048, skipped: 0 })
    expect(holds({ low: 0.05, high: 0.06 }, result.error.mean.value)).toBe(true)
    expect(result.repetition[4].soft.value).toBeLessThan(0.6 * result.repetition[4].thresholded.value)
    expect(readFileSync(at('report.html'), 'utf8')).toContain(result.verdict)

    const rows = bogota('0_1', 0).flatMap((path) => parseCsv(readFileSync(path, 'utf8')))
    const projected = rows.map((row) => [
      row.x_1 * Math.cos(result.angle) + row.x_2 * Math.sin(result.angle),
      row.y
    ])
    const binned = softshotJson(
      'compare',
      at('histogram.csv', csv('centre,counts_0,counts_1', histogramOf(projected, 80)))
    )
    result.repetition.forEach((row, n) =>
      expect(
        overlap(row.soft, binned.repetition[n].soft) &&
          overlap(row.thresholded, binned.repetition[n].thresholded)
      ).toBe(true)
    )
    expect(overlap(result.shotSaving, binned.shotSaving)).toBe(true)
  })

  test('reads an HDF5 file of interleaved shots', () => {
    expect(
      holds(
        softshotJson('fit', measured('pycqed/181021_Measure_SSRO_QL.hdf5'), '--period', '2').error.mean,
        0.051
      )
    ).toBe(true)
  })
})

test.each([
  [
    'states that cannot be told apart',
    ([value, state]) => [value - 4 * state, state],
    /cannot be told apart/
  ],
  ['bits', ([value, state]) => [Number(value > 0), state], /already thresholded/],
  ['states that never overlap', ([value, state]) => [value + 40 * state, state], /only an upper bound/]
])('no gain is claimed or printed for %s', (_, change, verdict) => {
  const path = at('special.csv', csv('O,state', shots.slice(0, 4000).map(change)))
  expect(softshotJson('compare', path)).toMatchObject({
    verdict: expect.stringMatching(verdict),
    shotSaving: { value: expect.closeTo(0, 4) }
  })
  expect(softshot('compare', path).stdout).not.toMatch(/Shots saved|Chernoff|0000000/)
})
