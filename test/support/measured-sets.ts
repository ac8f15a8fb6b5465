import { pick, shotsSample } from '../../src-core/shots/sample'
import { times } from '../../src-core/numerics/arrays'
import { perState } from '../../src-core/values'
import { readSource } from '../../src-main/formats/read-source'
import { bogota, measured } from './shared-data'

export async function arraysOf(path) {
  const { arrays } = await readSource({ path })
  return Object.fromEntries(arrays.map(({ name, values }) => [name, values]))
}

function rowsWhere(sample, keep) {
  return pick(sample, times(sample.x.length, (row) => row).filter(keep))
}

/** One sample for each prepared state. */
export async function iqReadout(states) {
  const { data } = await arraysOf(measured(`iq-readout/data_${states}_state_calibration.npy`))
  const all = shotsSample(...[0, 1].map((axis) => data.filter((_, i) => i % 2 === axis)))
  const shots = 50_000
  return times(all.x.length / shots, (state) => rowsWhere(all, (row) => Math.floor(row / shots) === state))
}

async function twoStates() {
  const [minus, plus] = await iqReadout('two')
  return { minus, plus }
}

async function qibocal(wanted) {
  const { i, q, qubit, state } = await arraysOf(measured('qibocal/data.csv'))
  return perState((_, label) =>
    rowsWhere(shotsSample(i, q), (row) => qubit[row] === wanted && state[row] === label)
  )
}

async function ibmBogota(pair, which) {
  const files = await Promise.all(bogota(pair, which).map(arraysOf))
  const [i, q, state] = ['x_1', 'x_2', 'y'].map((name) => files.flatMap((file) => Array.from(file[name])))
  return perState((_, label) => rowsWhere(shotsSample(i, q), (row) => state[row] === label))
}

async function pycqed(name) {
  const data = (await arraysOf(measured(`pycqed/${name}.hdf5`)))['Experimental Data/Data']
  const signal = shotsSample(data.filter((_, i) => i % 2 === 1))
  return perState((_, label) => rowsWhere(signal, (row) => row % 2 === label))
}

const set = (load, thresholdedError5, bestOtherLogLoss, bestOther) => ({
  load,
  thresholdedError5,
  bestOtherLogLoss,
  bestOther
})

/**
 * Eleven labelled sets, with what other methods score when fitted on the even shots and tested on the
 * odd ones: the N = 5 error of thresholding, and the least log loss of six models in common use.
 */
export const MEASURED_SETS = {
  'iq-readout': set(twoStates, 8.395e-5, 0.0904, 'iq_readout decay'),
  'qibocal-q1': set(() => qibocal(1), 0.01204, 0.4119, 'per-state mixture'),
  'qibocal-q2': set(() => qibocal(2), 0.006866, 0.40831, 'kernel density'),
  'qibocal-q3': set(() => qibocal(3), 0.008732, 0.43252, 'kernel density'),
  'qibocal-q4': set(() => qibocal(4), 0.0337, 0.5893, 'per-state mixture'),
  'bogota-q0': set(() => ibmBogota('0_1', 0), 0.002206, 0.26488, 'per-state mixture'),
  'bogota-q1': set(() => ibmBogota('0_1', 1), 0.007573, 0.38792, 'kernel density'),
  'bogota-q2': set(() => ibmBogota('2_3', 0), 0.0003488, 0.15413, 'per-state mixture'),
  'bogota-q3': set(() => ibmBogota('2_3', 1), 0.0001242, 0.10691, 'per-state mixture'),
  'pycqed-134634': set(() => pycqed('134634_SSRO_QR'), 0.08142, 0.70034, 'iq_readout mixture'),
  'pycqed-181021': set(() => pycqed('181021_Measure_SSRO_QL'), 0.001805, 0.27692, 'iq_readout decay')
}

export function evenAndOdd(samples) {
  const [train, test] = [0, 1].map((parity) =>
    perState((state) => rowsWhere(samples[state], (row) => row % 2 === parity))
  )
  return { train, test }
}
