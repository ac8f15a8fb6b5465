import { readFileSync } from 'node:fs'
import { beforeAll, describe, expect, test } from 'vitest'
import { times } from '../../../src-core/numerics/arrays'
import { Random } from '../../../src-core/numerics/random'
import { scratchFolder, softshot, softshotJson } from '../../support/cli'
import { csv, parseCsv } from '../../support/shots'
import { npy } from '../../support/trace-files'

const at = scratchFolder()
const holds = ({ low, high }, truth) => low <= truth && truth <= high
const overlap = (first, second) => first.low <= second.high && second.low <= first.high
const codesOf = ({ warnings }) =>
  warnings.map(({ code }) => code).filter((code) => code !== 'guessed-mapping')
const gaussian = ['--readout', 'gaussian', '--snr', 4.21788]
const SIGMA = 0.486914

// A repetition code on the qubits 0, 2 and 4, which hold 1, 0 and 1. Its ancillas 1 and 3 are never reset.
const [ROUNDS, DATA_FLIP] = [3, 0.02]
const ORDER = [...times(2 * ROUNDS, (i) => 1 + 2 * (i % 2)), 0, 2, 4]

function circuitWith(measure = (qubits) => `M ${qubits}`) {
  const round = (i) => [
    `X_ERROR(${DATA_FLIP}) 0 2 4\nCX 0 1 2 3 2 1 4 3\n${measure('1 3')}`,
    ...[2, 1].map((back) => `DETECTOR rec[-${back}]${i >= 2 ? ` rec[-${back + 4}]` : ''}`)
  ]
  const ending = `${measure('0 2 4')}
DETECTOR rec[-3] rec[-2] rec[-5] rec[-7]
DETECTOR rec[-2] rec[-1] rec[-4] rec[-6]
OBSERVABLE_INCLUDE(0) rec[-1]`
  return ['R 0 1 2 3 4\nX 0 4', ...times(ROUNDS, round).flat(), ending].join('\n')
}

/** Runs that circuit bit by bit. `read` gives a qubit's value, and the state that it is left in. */
function shotsOf(count, read, random, dataFlip = DATA_FLIP) {
  return times(count, () => {
    const states = [1, 0, 0, 0, 1]
    return ORDER.map((qubit) => {
      if (qubit === 1) for (const data of [0, 2, 4]) states[data] ^= Number(random.uniform() < dataFlip)
      if (qubit % 2) states[qubit] ^= states[qubit - 1] ^ states[qubit + 1]
      const { value, state } = read(qubit, states[qubit], random)
      states[qubit] = state
      return value
    })
  })
}

const arrayFile = (name, shots, type = 'f8', map = (value) => value) =>
  at(
    name,
    npy(type, [shots.length, shots[0].length], ([shot, i]) => map(shots[shot][i]))
  )
const circuit = ['--circuit', at('code.stim', circuitWith())]

describe('a simulated chip', () => {
  const [DECAY, PREPARATION] = [0.04, 0.03]
  function read(qubit, state, random) {
    const excitedFor = state ? Math.min(1, random.exponential() / DECAY) : 0
    const signal = 2 * excitedFor - 1
    const value = [Math.cos, Math.sin].map((part) => qubit + signal * part(qubit) + SIGMA * random.normal())
    return { value, state: Number(excitedFor === 1) }
  }
  const shots = shotsOf(60_000, read, new Random(1))
  const chip = ['--calibration', at('chip.json')]
  const few = shots.slice(0, 3000)
  let decoded

  beforeAll(() => {
    const random = new Random(2)
    const rows = [3, 0, 4, 1, 2].flatMap((qubit) =>
      times(40_000, (i) => {
        const { value } = read(qubit, (i % 2) ^ Number(random.uniform() < PREPARATION), random)
        return [`q${qubit}`, ...value.map((part) => part.toFixed(3)), i % 2]
      })
    )
    softshotJson(
      'fit',
      at('chip.csv', csv('qubit,I,Q,state', rows)),
      '--model',
      'decay',
      '--chip',
      at('chip.json')
    )
    decoded = softshotJson('qec', arrayFile('iq.npy', shots, 'c8'), circuit, chip)
  })

  test('its readouts lose their preparation error, and keep decay apart from misreads', () => {
    expect([decoded.readouts.map(({ qubit }) => qubit).sort(), codesOf(decoded)]).toEqual([
      ['q0', 'q1', 'q2', 'q3', 'q4'],
      []
    ])
    for (const { misread, flips, preparation } of decoded.readouts) {
      expect(Math.abs(misread - 0.02)).toBeLessThan(0.004)
      expect(Math.abs(flips.plus - DECAY / 2)).toBeLessThan(0.008)
      expect(Math.abs(preparation.minus - PREPARATION)).toBeLessThan(0.005)
      expect(flips.minus).toBe(0)
    }
  })

  test('soft decoding gains, the detectors fire as predicted, and dropping shots lowers the error', () => {
    const [{ detectionRates, postSelection, distance }] = decoded.runs
    expect([decoded.shots, distance, detectionRates.length]).toEqual([60_000, 3, ROUNDS + 1])
    expect(decoded.ratio.high).toBeLessThan(0.95)
    for (const { measured, predicted } of detectionRates)
      expect(Math.abs(measured.value / predicted - 1)).toBeLessThan(0.06)
    expect(postSelection.soft[0]).toEqual({ kept: 1, error: decoded.logicalError.soft })
    expect(postSelection.soft.find(({ kept }) => kept < 0.75).error.high).toBeLessThan(
      decoded.logicalError.soft.low
    )
  })

  test('a forecast from the calibrations alone foretells both errors', () => {
    const { logicalError } = softshotJson('qec', circuit, chip, '--simulate', 60_000)
    for (const decoder of ['thresholded', 'soft'])
      expect(overlap(logicalError[decoder], decoded.logicalError[decoder])).toBe(true)
  })

  test('shots by round and qubit give the same as those in the order of the circuit', () => {
    const roundOf = (i) => Math.min(ROUNDS - 1, i >> 1)
    const rows = few.flatMap((shot, n) =>
      [8, 3, 0, 1, 7, 2, 5, 4, 6].map((i) => [n, roundOf(i), `q${ORDER[i]}`, ...shot[i].map(Math.fround)])
    )
    const axes = ['--record', 'shot', '--qubit', 'qubit', '--readout-column', 'round']
    const long = at('long.csv', csv('shot,round,qubit,I,Q', rows))
    const { runs } = softshotJson('qec', arrayFile('few.npy', few, 'c8'), circuit, chip)
    expect(softshotJson('qec', long, axes, circuit, chip).runs).toEqual([{ ...runs[0], name: 'long' }])
    const short = at(
      'short.csv',
      csv(
        'shot,round,qubit,I,Q',
        rows.filter(([, round]) => round > 0)
      )
    )
    expect(softshot('qec', short, axes, circuit, chip).stderr).toContain(
      'measures qubit 1 3 times, but short holds 2'
    )
  })

  test('calibrations go by name, and those of other qubits are noticed', () => {
    const named = (names) => ['qec', arrayFile('few.npy', few, 'c8'), circuit, chip, '--qubit-names', names]
    expect(codesOf(softshotJson(...named('q0,q3,q2,q1,q4')))).toEqual(
      expect.arrayContaining(['calibration-mismatch', 'detection-rates'])
    )
    expect(softshot(...named('q0,q1,q2,q3,q7')).stderr).toContain('no calibration of qubit q7')
  })
})

describe('a Gaussian readout', () => {
  const read = (_, state, random) => ({ value: 2 * state - 1 + SIGMA * random.normal(), state })
  const shots = shotsOf(4000, read, new Random(3))
  const data = arrayFile('real.npy', shots)
  function weightsOf(...args) {
    const result = softshotJson('qec', ...args, '-o', at('rows.csv'))
    const rows = parseCsv(readFileSync(at('rows.csv'), 'utf8'))
    return { result, rows, soft: rows.map(({ softWeight }) => softWeight) }
  }
  const furthest = (first, second) => Math.max(...first.map((each, i) => Math.abs(each - second[i])))

  test('the readout counts once, wherever the circuit or its error model states it', () => {
    const { soft } = weightsOf(data, circuit, gaussian)
    for (const measure of [
      (qubits) => `M(0.05) ${qubits}`,
      (qubits) => `X_ERROR(0.05) ${qubits}\nM ${qubits}`
    ]) {
      const stated = weightsOf(data, '--circuit', at('stated.stim', circuitWith(measure)), gaussian)
      expect(furthest(stated.soft, soft)).toBeLessThan(1e-5)
      expect(stated.result.runs[0].readoutNoise).toEqual([
        expect.stringMatching(/^Replaced.* 9 measurements \(5%/)
      ])
    }

    const pair = (noise, misread) =>
      `${noise}\nM${misread} 0 1\nDETECTOR rec[-1] rec[-2]\nOBSERVABLE_INCLUDE(0) rec[-1]`
    const two = at(
      'two.csv',
      csv(
        'O0,O1',
        shots.map((shot) => [shot[7], -shot[8]])
      )
    )
    const weigh = (text, ...more) =>
      weightsOf(two, '--circuit', at('pair.stim', text), gaussian, ...more).soft
    const model = (p) => ['--dem', at('pair.dem', `error(${p}) D0\nerror(${p}) D0 L0\nerror(0.001) L0`)]
    const noise = 'X_ERROR(0.1) 0 1\nH 0 1\nH 0 1'
    const own = weigh(pair(noise, ''))
    expect(furthest(weigh(pair(noise, '(0.05)'), model(0.14)), own)).toBeLessThan(1e-4)
    expect(furthest(weigh(pair('', ''), model(0.116)), own)).toBeLessThan(1e-4)
  })

  test('LLRs give the same soft matching, and bits the same thresholded one', () => {
    const { rows, soft } = weightsOf(data, circuit, gaussian)
    const llrs = arrayFile('llrs.npy', shots, 'f8', (value) => 2 * 4.21788 * value)
    expect(furthest(weightsOf(llrs, circuit, '--llr').soft, soft)).toBeLessThan(1e-5)
    const bits = at(
      'bits.01',
      shots.map((shot) => `${shot.map((value) => Number(value > 0)).join('')}\n`).join('')
    )
    const ofBits = weightsOf(
      bits,
      '--circuit',
      at(
        'noisy.stim',
        circuitWith((qubits) => `M(0.02) ${qubits}`)
      )
    )
    expect(
      furthest(
        ofBits.soft,
        rows.map(({ thresholdedWeight }) => thresholdedWeight)
      )
    ).toBeLessThan(1e-3)
    expect(ofBits.result.ratio).toEqual({ value: 1, low: 1, high: 1 })
  })

  test('a missing outcome is unknown to both decoders', () => {
    // Taken for a 0, the last qubit would flip the observable and fire a detector.
    const gaps = shotsOf(
      200,
      (qubit, state, random) => ({ value: 6 * state - 3 + random.uniform(), state }),
      new Random(5),
      0
    )
    for (const shot of gaps.slice(150)) shot[8] = NaN
    const { result, rows } = weightsOf(arrayFile('gaps.npy', gaps), circuit, gaussian)
    expect(rows.at(-1)).toMatchObject({ actual: 1, thresholdedWeight: 0, softWeight: 0 })
    expect(result.runs[0].failures).toEqual({ thresholded: 0, soft: 0, both: 0 })
    expect([codesOf(result).includes('missing-outcomes'), result.logicalError.soft.high > 0.015]).toEqual([
      true,
      true
    ])
  })

  test('a wrong width and a noisier device are each noticed', () => {
    const codes = (file, snr) =>
      codesOf(softshotJson('qec', file, circuit, '--readout', 'gaussian', '--snr', snr))
    expect(codes(data, 4.21788)).toEqual([])
    expect(codes(data, 4.21788 / 0.7 ** 2)).toContain('calibration-mismatch')
    expect(codes(arrayFile('noisy.npy', shotsOf(4000, read, new Random(4), 0.08)), 4.21788)).toEqual([
      'detection-rates'
    ])
  })

  test.each([
    [[data, ...gaussian], 'Give the circuit'],
    [[data, ...circuit], 'not only bits'],
    [
      [data, ...gaussian, '--distance', 3],
      'holds 9 values a shot, but the surface code of distance 3 has 33'
    ],
    [[data, ...circuit, '--readout', 'peak'], 'signal-to-noise'],
    [[data, ...circuit, ...gaussian, '--dem', at('small.dem', 'error(0.1) D0')], 'has 1 detector and'],
    [['--distance', 3], 'For a forecast']
  ])('what does not fit is refused (%#)', (args, message) => {
    expect(softshot('qec', args).stderr).toContain(message)
  })
})

describe('a forecast', () => {
  test('it gives the figures of Stim and PyMatching for the surface code', () => {
    const { distances, lambda, needed } = softshotJson(
      'qec',
      gaussian,
      '--distance',
      '3,5',
      '--simulate',
      100_000
    )
    const published = [
      { thresholded: 1.83e-2, soft: 9.71e-3, ratio: 0.53 },
      { thresholded: 1.04e-2, soft: 4.44e-3, ratio: 0.43 }
    ]
    distances.forEach(({ logicalError, ratio }, i) => {
      // Three standard errors of this run, since the reference has its own.
      for (const [key, { value, low, high }] of Object.entries({ ...logicalError, ratio }))
        expect(Math.abs(value - published[i][key])).toBeLessThan(0.77 * (high - low))
    })
    expect([holds(lambda.thresholded, 2.95), holds(lambda.soft, 3.66)]).toEqual([true, true])
    // 8.9e-4 at distance 5 falls below 1e-6 after six steps of 3.66.
    expect([holds(needed.soft.qubits, 2 * 17 ** 2 - 1), needed.soft.isExtrapolated]).toEqual([true, true])
  })

  test('above the threshold it names no size', () => {
    const { lambda, needed } = softshotJson(
      'qec',
      gaussian,
      '--distance',
      '3,5',
      '--noise',
      0.02,
      '--simulate',
      4000
    )
    expect([lambda.soft.high < 1, needed]).toEqual([true, { thresholded: null, soft: null }])
  })

  test('it depends on the seed, and not on the number of threads', () => {
    const forecast = (...options) =>
      softshotJson(
        'qec',
        '--readout',
        'peak',
        '--snr',
        8,
        '--code',
        'repetition',
        '--distance',
        5,
        '--simulate',
        200_000,
        options
      ).runs
    const alone = forecast('--threads', 1)
    expect(forecast('--threads', 2)).toEqual(alone)
    expect(forecast('--seed', 2)).not.toEqual(alone)
  })
})
