// Writes the simulated examples.
import { mkdirSync, writeFileSync } from 'node:fs'
import { compileCircuit } from '../src-core/codes/circuit/compile'
import { repetitionCode } from '../src-core/codes/circuit/generate'
import { parseCircuit } from '../src-core/codes/circuit/parse'
import { Sampler, SHOTS_AT_ONCE } from '../src-core/codes/circuit/sampler'
import { linearSpace, times } from '../src-core/numerics/arrays'
import { Random } from '../src-core/numerics/random'
import { examplePath } from '../src-core/project/examples'
import { optimalPeakSettings } from '../src-core/readout/peak-optimum'
import { simulateTrace } from '../src-core/readout/peak-traces'
import { countBetween, shotsSample } from '../src-core/shots/sample'
import { STATES, type State } from '../src-core/values'
import { prepare, simulateCounts } from '../test/support/shot-physics'

type Table = [about: string, header: string, rows: (string | number)[][]]

const TRANSMON = {
  decayRate: 0.06,
  preparationError: { minus: 0.004, plus: 0.01 },
  leakage: 0.015,
  sigma: 1.35
}
const CENTRES = { minus: [-1.2, 2.1], plus: [2.4, -0.3], leaked: [-0.9, -4.6] }
const SPIN = optimalPeakSettings(12, 4, false)

/** One readout in mV, and the state that it leaves behind. */
function readTransmon(
  state: State,
  random: Random,
  { gain, decayRate, leakage } = { gain: 1, decayRate: TRANSMON.decayRate, leakage: TRANSMON.leakage }
): { iq: string[]; after: State } {
  const excitedFor = state === 'plus' ? Math.min(1, random.exponential() / decayRate) : 0
  const excited = state === 'plus' && random.uniform() < leakage ? CENTRES.leaked : CENTRES.plus
  const iq = CENTRES.minus.map((ground, axis) =>
    (gain * (ground + excitedFor * (excited[axis] - ground)) + TRANSMON.sigma * random.normal()).toFixed(2)
  )
  return { iq, after: excitedFor === 1 ? 'plus' : 'minus' }
}

function readSpin(state: State, random: Random): number {
  return 150 + 60 * Math.max(...simulateTrace(SPIN, state, random).binAverages)
}

const alternating = <T>(count: number, make: (state: State) => T[]): (T | number)[][] =>
  times(count, (i) => [...make(STATES[i % 2]), i % 2])
const prepared = (state: State, random: Random): State => prepare(state, TRANSMON.preparationError, random)

const TABLES: Record<string, (random: Random) => Table> = {
  transmon: (random) => [
    'dispersive readout of a transmon, with decay, preparation errors and leakage',
    'I (mV),Q (mV),state',
    alternating(20_000, (state) => readTransmon(prepared(state, random), random).iq)
  ],
  ion(random) {
    const physics = {
      mean: { minus: 0.6, plus: 7 },
      switchRate: { minus: 0.01, plus: 0.04 },
      preparationError: { minus: 0.001, plus: 0.001 }
    }
    return [
      'photon counts of a trapped ion that can switch during detection',
      'counts_dark,counts_bright',
      times(10_000, () => STATES.map((state) => simulateCounts(physics, state, random)))
    ]
  },
  spin(random) {
    const edges = linearSpace(-20, 380, 101)
    const [down, up] = STATES.map((state) =>
      countBetween(shotsSample(times(50_000, () => readSpin(state, random))), (x) => x, edges).slice(1)
    )
    return [
      'histograms of the peak current in energy-selective spin readout',
      'bin centre (pA),counts_down,counts_up',
      times(100, (bin) => [edges[bin] + 2, down[bin], up[bin]])
    ]
  },
  'repetition-code': (random) => [
    'a repetition code of five spin qubits, read out as in simulated-spin.csv',
    'O1 (pA),O2 (pA),O3 (pA),O4 (pA),O5 (pA),state',
    alternating(6000, (state) => times(5, () => readSpin(state, random).toFixed(1)))
  ],
  'repeated-readout': (random) => [
    'four consecutive readouts of the transmon in simulated-transmon.csv',
    'I1 (mV),Q1 (mV),I2 (mV),Q2 (mV),I3 (mV),Q3 (mV),I4 (mV),Q4 (mV),state',
    alternating(4000, (state) => {
      let shot = { iq: [''], after: prepared(state, random) }
      return times(4, () => (shot = readTransmon(shot.after, random)).iq).flat()
    })
  ],
  rabi: (random) => [
    'Rabi oscillations of the transmon in simulated-transmon.csv',
    'duration (ns),I (mV),Q (mV)',
    times(26 * 400, (i) => {
      const duration = 8 * Math.floor(i / 400)
      const plus = (1 - Math.exp(-duration / 400) * Math.cos((2 * Math.PI * duration) / 90)) / 2
      return [
        duration,
        ...readTransmon(prepared(random.uniform() < plus ? 'plus' : 'minus', random), random).iq
      ]
    })
  ],
  'amplitude-sweep': (random) => [
    'a transmon read out at nine amplitudes, where more power separates the states but drives decay and leakage',
    'amplitude (mV),I (mV),Q (mV),state',
    times(9, (point) => 10 + 5 * point).flatMap((amplitude) => {
      const drive = {
        gain: amplitude / 28,
        decayRate: 0.02 + 0.2 * (amplitude / 50) ** 4,
        leakage: 0.05 * (amplitude / 50) ** 4
      }
      return alternating<string | number>(2400, (state) => [
        amplitude,
        ...readTransmon(prepared(state, random), random, drive).iq
      ])
    })
  ],
  'two-qubits': (random) => [
    'parity oscillations of two entangled transmons with a weak readout, followed by calibration points of 00 and 11',
    'phase (deg),I1 (mV),Q1 (mV),I2 (mV),Q2 (mV)',
    times(15, (point) => {
      const phase = 15 * point
      const isCalibration = point > 12
      return times(isCalibration ? 3000 : 500, () => {
        const isEven = isCalibration || random.uniform() < (1 + 0.9 * Math.cos((phase * Math.PI) / 90)) / 2
        const first = isCalibration ? point - 13 : random.below(2)
        const states = [first, isEven ? first : 1 - first].map((bit) => prepared(STATES[bit], random))
        const drive = { ...TRANSMON, gain: 0.75, leakage: 0 }
        return [phase, ...states.flatMap((state) => readTransmon(state, random, drive).iq)]
      })
    }).flat()
  ],
  tomography: (random) => {
    // The products that are ±1 in 00+i11. All others are 0.
    const correlators: Record<string, number> = { XY: 0.92, YX: 0.92, ZZ: 0.92 }
    const read = (bits: number[]): (string | number)[] =>
      bits.flatMap((bit) => readTransmon(STATES[bit], random, { ...TRANSMON, gain: 0.75, leakage: 0 }).iq)
    const bases = [...'XYZ'].flatMap((first) => [...'XYZ'].map((second) => first + second))
    return [
      'two transmons in the state 00+i11 with a fidelity of 0.94, measured in nine bases, followed by calibration points of 00 and 11',
      'basis,I1 (mV),Q1 (mV),I2 (mV),Q2 (mV)',
      [
        ...bases.flatMap((basis) =>
          times(600, () => {
            const first = random.below(2)
            const isEven = random.uniform() < (1 + (correlators[basis] ?? 0)) / 2
            return [basis, ...read([first, isEven ? first : 1 - first])]
          })
        ),
        ...[0, 1].flatMap((bit) => times(3000, () => [`cal${bit}${bit}`, ...read([bit, bit])]))
      ]
    ]
  },
  t1: (random) => [
    'the decay of the transmon in simulated-transmon.csv, with T1 = 40 us',
    'delay (us),I (mV),Q (mV)',
    times(31 * 400, (i) => {
      const delay = 5 * Math.floor(i / 400)
      const isExcited = prepared('plus', random) === 'plus' && random.uniform() < Math.exp(-delay / 40)
      return [delay, ...readTransmon(isExcited ? 'plus' : 'minus', random).iq]
    })
  ],
  'code-rounds'(random) {
    const text = repetitionCode({ distance: 3, rounds: 3, noise: 0.003 })
    const circuit = compileCircuit(parseCircuit(text, 'code'), { readoutNoise: 'keep', decompose: true })
    const sampler = new Sampler(circuit)
    return [
      'a repetition code of distance 3 over 3 rounds with a circuit noise of 0.003, read out as in simulated-transmon.csv',
      times(circuit.measurements, (i) => `I${i + 1} (mV),Q${i + 1} (mV)`).join(),
      times(150, () => {
        const words = [...sampler.sample(random)]
        return times(SHOTS_AT_ONCE, (shot) =>
          words.flatMap((word) => readTransmon(STATES[(word >>> shot) & 1], random).iq)
        )
      }).flat()
    ]
  }
}

mkdirSync('resources/examples', { recursive: true })
Object.keys(TABLES).forEach((name, stream) => {
  const [about, header, rows] = TABLES[name](new Random(2014, stream))
  writeFileSync(
    examplePath(name),
    `# Simulated data: ${about}.\n${header}\n${rows.map((row) => row.join()).join('\n')}\n`
  )
})
