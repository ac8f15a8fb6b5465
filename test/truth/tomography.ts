// Tomography of one to three qubits, each with a readout and a calibration of its own.
import { reconstruct } from '../../src-core/analyses/tomography/reconstruct'
import { times } from '../../src-core/numerics/arrays'
import { indexSampler, Random } from '../../src-core/numerics/random'
import { sampleOf } from '../support/simulate'
import { apparatusOf } from './apparatus'
import { sampler } from './experiment'
import { basesOf, drawState, outcomeChances } from './quantum-states'
import { logBetween } from './readouts'

const written = (ket, qubits) =>
  ket
    .map(([real, imaginary], level) => {
      const amplitude = `${real.toFixed(14)}${imaginary < 0 ? '-' : '+'}${Math.abs(imaginary).toFixed(14)}i`
      return `(${amplitude})*${level.toString(2).padStart(qubits, '0')}`
    })
    .join('+')

/** The outcomes 0 and 1 are the states that the calibration prepared, errors and all. */
function shotsOfQubit({ prepared, readout }, bits, random) {
  const draws = [sampler(prepared.minus), sampler(prepared.plus)]
  return sampleOf(bits.map((bit) => draws[bit](random)).map(([x, y]) => (readout.isPlane ? [x, y] : x)))
}

export function tomographyChecks(seed) {
  const random = new Random(seed, 7130)
  const count = [1, 1, 2, 2, 2, 3][random.below(6)]
  const { state, target, kind, truth } = drawState(random, count)
  const shots = Math.round(logBetween(random, 100, 2000))
  const measurements = basesOf(count).map((basis) => {
    const draw = indexSampler(outcomeChances(state, basis))
    return { basis, outcomes: times(shots, () => draw(random)) }
  })
  const readouts = times(count, (qubit) => apparatusOf(seed + qubit))
  const qubits = readouts.map((apparatus, qubit) => ({
    qubit: `q${qubit}`,
    groups: measurements.map(({ basis, outcomes }) => {
      const bits = outcomes.map((outcome) => (outcome >> (count - 1 - qubit)) & 1)
      return { key: null, basis, sample: shotsOfQubit(apparatus, bits, random) }
    })
  }))
  const result = reconstruct({
    qubits,
    calibrations: readouts.map(({ calibration }) => calibration()),
    settings: { target: written(target, count), seed }
  })
  return {
    regions: [
      kind,
      ['one qubit', 'two qubits', 'three qubits'][count - 1],
      shots < 450 ? 'few shots' : 'many shots'
    ],
    warnings: result.warnings.map(({ code }) => code),
    checks: Object.fromEntries(
      Object.entries(truth).flatMap(([key, value]) =>
        ['soft', 'thresholded'].map((method) => [
          `tomography: ${key}, ${method}`,
          [result[method][key], value]
        ])
      )
    )
  }
}
