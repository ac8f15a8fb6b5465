// Errors of the population estimates on mixtures of measured shots that their calibrations never saw.
import { assignmentMatrix } from '../../src-core/calibration/levels'
import { levelDensities, likeliestLevel } from '../../src-core/calibration/levels/densities'
import { estimateJointly } from '../../src-core/analyses/populations/joint'
import { estimateLevels } from '../../src-core/analyses/populations/levels/levels'
import { DEFAULT_ESTIMATE } from '../../src-core/estimation/settings'
import { dot, normalised, sum, times } from '../../src-core/numerics/arrays'
import { solve } from '../../src-core/numerics/linear-algebra'
import { indexSampler, Random } from '../../src-core/numerics/random'
import { projection, readsPlus } from '../../src-core/readout/threshold'
import { joined, pick, shotsSample } from '../../src-core/shots/sample'
import { arraysOf, iqReadout } from './measured-sets'
import { bogota, measured } from './shared-data'
import { fit } from './simulate'

const SHOTS = 1000
const ZZ = [1, -1, -1, 1]

const rows = (sample, keep) => pick(sample, times(sample.x.length, Number).filter(keep))

/** One row of each pair. Each `split` divides the pairs anew, and alike for all samples. */
function half(sample, parity, split) {
  const random = new Random(split, 4)
  const swaps = times(Math.ceil(sample.x.length / 2), () => (split ? random.below(2) : 0))
  return rows(sample, (row) => (row + swaps[row >> 1]) % 2 === parity)
}

const rootRatio = (errors, baseline) => Math.sqrt(dot(errors, errors) / dot(baseline, baseline))

async function pycqedPair(name, columns, period, positions) {
  const data = (await arraysOf(measured(`pycqed/${name}.hdf5`)))['Experimental Data/Data']
  const qubits = [1, 2].map((column) => shotsSample(data.filter((_, i) => i % columns === column)))
  return positions.map((own) => qubits.map((qubit) => rows(qubit, (row) => own.includes(row % period))))
}

/** The files of one prepared state, whichever order their labels are in. */
async function bogotaPair(pair) {
  const states = []
  for (const prepared of ['00', '01', '10', '11']) {
    const files = await Promise.all([0, 1].map((which) => arraysOf(bogota(pair, which, [prepared])[0])))
    states[2 * files[0].y[0] + files[1].y[0]] = files.map(({ x_1, x_2 }) => shotsSample(x_1, x_2))
  }
  return states
}

/** For the states 00, 01, 10 and 11, a sample for each qubit. */
export const PAIRS = {
  'bogota 0_1': () => bogotaPair('0_1'),
  'bogota 2_3': () => bogotaPair('2_3'),
  'pycqed 162604': () =>
    pycqedPair(
      '162604_Tomo_0',
      3,
      64,
      [36, 50, 43, 57].map((from) => times(7, (i) => from + i))
    ),
  'pycqed 162250': () => pycqedPair('162250_SSRO_QL_QR', 4, 4, [[0], [2], [1], [3]])
}

export const TRIPLES = {
  async armonk() {
    const { data } = await arraysOf(measured('armonk/lda_discriminator_data.npy'))
    const all = shotsSample(...[0, 1].map((axis) => data.filter((_, i) => i % 2 === axis)))
    return times(3, (level) => rows(all, (row) => row >> 10 === level))
  },
  'iq-readout': () => iqReadout('three')
}

/** `states[k]` is a list of samples with the same shots. */
function mixture(states, populations, random) {
  const [all, drawState] = [
    states[0].map((_, i) => joined(states.map((own) => own[i]))),
    indexSampler(populations)
  ]
  const sizes = states.map(([{ x }]) => x.length)
  const shots = times(SHOTS, () => drawState(random)).map(
    (state) => sum(sizes.slice(0, state)) + random.below(sizes[state])
  )
  return all.map((sample) => pick(sample, shots))
}

/** Inverts an assignment matrix whose rows are the prepared states. */
function inverted(matrix, shares) {
  const columns = matrix.map((row) => matrix.map((other) => dot(row, other)))
  return solve(
    columns,
    matrix.map((row) => dot(row, shares))
  )
}

function sharesOf(outcomes, count) {
  return times(count, (state) => outcomes.filter((each) => each === state).length / outcomes.length)
}

/** RMS errors over those of inverting the assignment matrices, with each half of the shots calibrating the other. */
export function pairRatios(states, mixtures, split = 0) {
  const errors = { soft: [], thresholded: [], inverted: [] }
  const products = { likeliest: [], soft: [], thresholded: [], inverted: [] }
  for (const parity of [0, 1]) {
    const [train, test] = [parity, 1 - parity].map((own) =>
      states.map((pair) => pair.map((sample) => half(sample, own, split)))
    )
    const calibrations = [
      [0, 1, 2, 3],
      [0, 2, 1, 3]
    ].map(([a, b, c, d], qubit) =>
      fit({
        minus: joined([train[a][qubit], train[b][qubit]]),
        plus: joined([train[c][qubit], train[d][qubit]])
      })
    )
    const single = calibrations.map(({ error: { minus, plus } }) => [
      [1 - minus.value, minus.value],
      [plus.value, 1 - plus.value]
    ])
    const matrix = times(4, (i) => times(4, (j) => single[0][i >> 1][j >> 1] * single[1][i & 1][j & 1]))
    const random = new Random(parity + 2 * split, 5)
    for (let trial = 0; trial < mixtures; trial++) {
      const truth = normalised(times(4, () => random.gamma(1)))
      const samples = mixture(test, truth, random)
      const qubits = samples.map((sample, i) => ({ qubit: String(i), groups: [{ key: null, sample }] }))
      const [{ populations, correlators }] = estimateJointly(
        qubits,
        null,
        calibrations,
        DEFAULT_ESTIMATE
      ).groups
      const bit = (qubit, shot) => {
        const { threshold } = calibrations[qubit]
        return Number(
          readsPlus(threshold, projection(threshold)(samples[qubit].x[shot], samples[qubit].y?.[shot] ?? 0))
        )
      }
      const plain = inverted(
        matrix,
        sharesOf(
          times(SHOTS, (shot) => 2 * bit(0, shot) + bit(1, shot)),
          4
        )
      )
      errors.inverted.push(...plain.map((p, i) => p - truth[i]))
      products.inverted.push(dot(plain, ZZ) - dot(truth, ZZ))
      for (const decoder of ['soft', 'thresholded']) {
        errors[decoder].push(...populations.map((each, i) => each[decoder].value - truth[i]))
        products[decoder].push(correlators[2][decoder].value - dot(truth, ZZ))
      }
      products.likeliest.push(
        dot(
          populations.map((p) => p.soft.value),
          ZZ
        ) - dot(truth, ZZ)
      )
    }
  }
  return {
    populations: rootRatio(errors.soft, errors.inverted),
    correlator: rootRatio(products.soft, products.inverted),
    fromPopulations: rootRatio(products.likeliest, products.inverted),
    overConstrained: rootRatio(errors.soft, errors.thresholded)
  }
}

/** The same for P(2) at 1% leakage. */
export function leakageRatios(levels, mixtures, split = 0) {
  const errors = { soft: [], thresholded: [], inverted: [] }
  for (const parity of [0, 1]) {
    const [minus, plus, third] = levels.map((sample) => half(sample, parity, split))
    const test = levels.map((sample) => [half(sample, 1 - parity, split)])
    const calibration = fit({ minus, plus, third })
    const matrix = assignmentMatrix(calibration.levels).map((row) => row.map(({ value }) => value))
    const [densities, logs] = [
      levelDensities(calibration.levels.mixture, calibration.frame),
      new Float64Array(3)
    ]
    const random = new Random(parity + 2 * split, 6)
    for (let trial = 0; trial < mixtures; trial++) {
      const excited = random.uniform()
      const [sample] = mixture(test, [0.99 * (1 - excited), 0.99 * excited, 0.01], random)
      const [{ populations }] = estimateLevels(
        [{ key: null, sample }],
        null,
        calibration,
        DEFAULT_ESTIMATE
      ).groups
      const read = times(
        SHOTS,
        (shot) => (densities(sample.x[shot], sample.y[shot], logs), likeliestLevel(logs))
      )
      errors.inverted.push(inverted(matrix, sharesOf(read, 3))[2] - 0.01)
      for (const decoder of ['soft', 'thresholded'])
        errors[decoder].push(populations[2][decoder].value - 0.01)
    }
  }
  return {
    leakage: rootRatio(errors.soft, errors.inverted),
    overConstrained: rootRatio(errors.soft, errors.thresholded)
  }
}
