import { readFileSync } from 'node:fs'
import { describe, expect, it } from 'vitest'
import { EventFinder } from '../../../src-core/codes/circuit/events'
import { ONE_QUBIT_GATES, PAIR_GATES } from '../../../src-core/codes/circuit/gates'
import { surfaceCode } from '../../../src-core/codes/circuit/generate'
import { Sampler, SHOTS_AT_ONCE } from '../../../src-core/codes/circuit/sampler'
import { combined, parseErrorModel } from '../../../src-core/codes/error-model'
import { Random } from '../../../src-core/numerics/random'
import { compiledText } from '../../support/circuits'

const fixture = (name) => readFileSync(`test/fixtures/codes/${name}`, 'utf8')

function frequencies(circuit, blocks, read?) {
  const sampler = new Sampler(circuit)
  const shares = new Map()
  for (let block = 0; block < blocks; block++) {
    const words = [...sampler.sample(new Random(1, block), read)]
    for (let shot = 0; shot < SHOTS_AT_ONCE; shot++) {
      const record = words.map((word) => (word >>> shot) & 1).join('')
      shares.set(record, (shares.get(record) ?? 0) + 1 / (blocks * SHOTS_AT_ONCE))
    }
  }
  return shares
}

function expectShares(shares, expected, shots) {
  expect([...shares.keys()].sort()).toEqual(Object.keys(expected).sort())
  for (const [record, p] of Object.entries<number>(expected))
    expect(Math.abs(shares.get(record) - p)).toBeLessThan(5 * Math.sqrt(Math.abs(p * (1 - p)) / shots) + 1e-9)
}

/** The probability of each record, from the state vector along every branch. Amplitudes are [real, imaginary]. */
function exactShares({ steps, qubits }) {
  const shares = {}
  const follow = (state, index, record) => {
    const weight = state.reduce((sum, [re, im]) => sum + re * re + im * im, 0)
    if (weight < 1e-12) return
    const step = steps[index]
    if (!step) return (shares[record] = (shares[record] ?? 0) + weight)
    const bit = 1 << step.qubit
    const next = (amplitude, added = '') => follow(state.map(amplitude), index + 1, record + added)
    if (step.kind === 'measure' || step.kind === 'reset')
      for (const value of [0, bit])
        if (step.kind === 'reset') next((_, i) => (i & bit ? [0, 0] : state[i | value]))
        else next((a, i) => ((i & bit) === value ? a : [0, 0]), `${Number(value > 0 !== step.isInverted)}`)
    else
      next(
        {
          H: (a, i) => a.map((part, k) => (state[i ^ bit][k] + (i & bit ? -part : part)) / Math.SQRT2),
          S: (a, i) => (i & bit ? [-a[1], a[0]] : a),
          Z: (a, i) => (i & bit ? [-a[0], -a[1]] : a),
          X: (_, i) => state[i ^ bit],
          CX: (a, i) => ((i >> step.control) & 1 ? state[i ^ bit] : a),
          feedback: (a, i) => (record.at(-step.lookback) === '1' ? state[i ^ bit] : a)
        }[step.kind]
      )
  }
  follow(
    Array.from({ length: 2 ** qubits }, (_, i) => [Number(i === 0), 0]),
    0,
    ''
  )
  return shares
}

describe('the sampler', () => {
  it('gives random circuits the records of their state vectors', () => {
    for (let seed = 0; seed < 60; seed++) {
      const random = new Random(seed)
      const pick = (choices) => choices[random.below(choices.length)]
      const lines = Array.from({ length: 5 }, () => {
        const a = random.below(3)
        const b = (a + 1 + random.below(2)) % 3
        return [
          `${pick([...ONE_QUBIT_GATES.keys()])} ${a}`,
          `${pick([...PAIR_GATES.keys()])} ${a} ${b}`,
          pick([`${pick(['M', 'MX', 'MY', 'MR', 'MRX', 'MRY'])} ${pick(['', '!'])}${b}`, `MPP Y${a}*!X${b}`]),
          pick([`${pick(['CX', 'CY', 'CZ'])} rec[-1] ${a}`, `${pick(['R', 'RX', 'RY'])} ${a}`, 'TICK'])
        ]
      })
      const circuit = compiledText(`${lines.flat().join('\n')}\nM 0 1 2`)
      const exact = exactShares(circuit)
      expect(exact[circuit.reference.join('')]).toBeGreaterThan(0)
      expectShares(frequencies(circuit, 150), exact, 150 * SHOTS_AT_ONCE)
    }
  })

  it('fires detectors and flips observables as often as Stim’s model says', () => {
    const circuit = compiledText(fixture('features.stim'))
    const { errors } = parseErrorModel(fixture('features.plain.dem'), 'features')
    const [sampler, finder, blocks] = [new Sampler(circuit), new EventFinder(circuit), 3000]
    const counts = new Array(circuit.detectors + 2).fill(0)
    const columns = (detectors, observables) => [
      ...detectors,
      ...[0, 1].filter((k) => (observables >> k) & 1).map((k) => circuit.detectors + k)
    ]
    for (let block = 0; block < blocks; block++) {
      const words = sampler.sample(new Random(2, block))
      for (let shot = 0; shot < SHOTS_AT_ONCE; shot++)
        for (const column of columns(finder.findSampled(words, shot), finder.observables)) counts[column]++
    }
    const expected = counts.map(() => 0)
    for (const { probability, parts } of errors) {
      const { detectors, observables } = parts.reduce(combined)
      for (const column of columns(detectors, observables))
        expected[column] += probability * (1 - 2 * expected[column])
    }
    const shots = blocks * SHOTS_AT_ONCE
    expected.forEach((p, column) =>
      expect(Math.abs(counts[column] / shots - p)).toBeLessThan(4 * Math.sqrt((p * (1 - p)) / shots))
    )
  })

  it('keeps a flip that the readout makes', () => {
    const decaying = (_, states, flip) => (flip(states & 0x55555555), states)
    expectShares(frequencies(compiledText('M 0 0'), 500, decaying), { '00': 1 }, 16_000)
    expectShares(frequencies(compiledText('X 0\nM 0 0'), 500, decaying), { '11': 0.5, '10': 0.5 }, 16_000)
  })

  it('shows the readout the true state, and feeds back what was read', () => {
    const seen: number[] = []
    const misreadFirst = (measurement, states) => (seen.push(states), measurement === 0 ? ~states : states)
    expectShares(
      frequencies(compiledText('X 0\nM 0\nCX rec[-1] 0\nMPAD 1\nM !0'), 1, misreadFirst),
      { '010': 1 },
      32
    )
    expect(seen).toEqual([-1, -1])
  })

  it('takes certain errors, and correlated errors that exclude each other', () => {
    const circuit = compiledText('X_ERROR(1) 2\nE(0.5) X0\nELSE_CORRELATED_ERROR(0.4) X1 Y2\nM 0 1 2')
    expectShares(frequencies(circuit, 500), { '101': 0.5, '010': 0.2, '001': 0.3 }, 16_000)
  })

  it('gives a block the same shots whatever it sampled before, also from a copy of the circuit', () => {
    const circuit = compiledText(surfaceCode({ distance: 3, rounds: 3, noise: 0.01 }))
    const used = new Sampler(circuit)
    const other = [...used.sample(new Random(5, 0))]
    const block = [...used.sample(new Random(5, 1))]
    expect([...new Sampler(structuredClone(circuit)).sample(new Random(5, 1))]).toEqual(block)
    expect(block).not.toEqual(other)
  })
})
