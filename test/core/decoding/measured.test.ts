import { describe, expect, test } from 'vitest'
import { DEFAULT_COMPARE } from '../../../src-core/analyses/compare/settings'
import { predictRepeats } from '../../../src-core/analyses/compare/repeats'
import { summariseDecoding } from '../../../src-core/analyses/decode/summary'
import { decodeRecords } from '../../../src-core/decoding/records'
import { DEFAULT_DECODE } from '../../../src-core/decoding/settings'
import { sum, times } from '../../../src-core/numerics/arrays'
import { readSource } from '../../../src-main/formats/read-source'
import { bogota, hasMeasuredData, measured } from '../../support/shared-data'
import { fit, sampleOf } from '../../support/simulate'
import { expectWithin } from '../numerics/closeness'

const REPEATED = { ...DEFAULT_DECODE, repeated: true }

async function arraysIn(path) {
  return (await readSource({ path })).arrays
}

/** `rows` holds each record's [I, Q] pairs. */
function decode(rows, labels, calibrations, settings) {
  const records = {
    ...sampleOf(rows.flat()),
    width: rows[0].length,
    labels: labels && Int8Array.from(labels)
  }
  const decoded = decodeRecords(records, calibrations, settings)
  return { ...summariseDecoding(records, calibrations, settings, decoded), ...decoded }
}

describe.skipIf(!hasMeasuredData)('measured records', () => {
  test('two qubits of ibm-bogota: soft decoding makes at least 30% fewer errors', async () => {
    const shotsOf = async (qubit, prepared) => {
      const arrays = await arraysIn(bogota('0_1', qubit, [prepared])[0])
      const [i, q, state] = ['x_1', 'x_2', 'y'].map(
        (name) => arrays.find((array) => array.name === name).values
      )
      return { state: state[0] ? 'plus' : 'minus', shots: Array.from(i, (x, row) => [x, q[row]]) }
    }
    const calibrations = []
    for (const qubit of [0, 1]) {
      const files = [await shotsOf(qubit, '01'), await shotsOf(qubit, '10')]
      calibrations.push(fit(Object.fromEntries(files.map(({ state, shots }) => [state, sampleOf(shots)]))))
    }
    const [rows, labels] = [[], []]
    for (const [label, prepared] of ['00', '11'].entries()) {
      const [first, second] = [await shotsOf(0, prepared), await shotsOf(1, prepared)]
      rows.push(...first.shots.map((shot, row) => [shot, second.shots[row]]))
      labels.push(...first.shots.map(() => label))
    }
    const { errors, paired } = decode(rows, labels, calibrations, DEFAULT_DECODE)
    expect(rows).toHaveLength(2048)
    expect(errors.soft[1]).toBeLessThanOrEqual(0.7 * errors.thresholded[1])
    expect(paired.pValue).toBeLessThan(0.05)
  })

  test('pycqed 144742: two soft readouts beat the first alone on held-out records, as predicted', async () => {
    const arrays = await arraysIn(measured('pycqed/144742_Butterfly_QR_initialize_True.hdf5'))
    const { values, shape, columns } = arrays.find(({ name }) => name.endsWith('Experimental Data/Data'))
    const [i, q] = ['raw w0', 'raw w1'].map((name) => columns.findIndex((column) => column.name === name))
    const shot = (row) => [values[row * shape[1] + i], values[row * shape[1] + q]]
    // Each cycle of six rows is herald, first, second for state 0, then for state 1. Cycles restart every block.
    const block = 4094
    const cycles = times(shape[0], (row) => row).filter(
      (row) => (row % block) % 6 === 0 && (row % block) + 6 <= block && row + 6 <= shape[0]
    )
    const [training, heldOut] = [0, 1].map((half) => cycles.filter((_, n) => n % 2 === half))
    const calibration = fit({
      minus: sampleOf(training.map((row) => shot(row + 1))),
      plus: sampleOf(training.map((row) => shot(row + 4)))
    })
    const rows = heldOut.flatMap((row) => [1, 4].map((first) => [shot(row + first), shot(row + first + 1)]))
    const { measured: errors } = decode(
      rows,
      times(rows.length, (n) => n % 2),
      [calibration],
      REPEATED
    )
    expect(errors[1].soft.value).toBeLessThan(0.96 * errors[0].soft.value)
    expect(errors[1].soft.value).toBeLessThan(errors[1].thresholded.value)
    const predicted = predictRepeats(calibration, DEFAULT_COMPARE).errors[1]
    expect(errors[1].soft.value).toBeGreaterThan(predicted.soft.low)
    expect(errors[1].soft.value).toBeLessThan(predicted.soft.high)
  })

  test('the unlabelled oxford sequences fit and decode', async () => {
    const arrays = await arraysIn(measured('oxford/sequential_data_oxford.npz'))
    const [i, q] = ['I', 'Q'].map((name) => arrays.find((array) => array.name === name))
    const [count, width] = i.shape
    const rows = times(count, (record) =>
      times(width, (n) => [i.values[record * width + n], q.values[record * width + n]])
    )
    const [high, low] = ['high', 'low'].map((plusPeak) => {
      const calibration = fit({ unlabelled: sampleOf(rows.flat()) }, 'auto', { plusPeak })
      expect(calibration.histogram.expected.minus.every(Number.isFinite)).toBe(true)
      const result = decode(rows, null, [calibration], REPEATED)
      expect(result).toMatchObject({ records: 1000, qubits: 20, measured: null })
      expect(result.llr.soft.every(Number.isFinite)).toBe(true)
      expect(Math.min(result.decidedPlus.soft, count - result.decidedPlus.soft)).toBeGreaterThan(0)
      return result
    })
    // The peaks lie far apart, so flips can simply be counted across the line midway between them.
    const [meanI, meanQ] = [i, q].map(({ values }) => sum(values) / values.length)
    const isLow = rows.map((row) => row.map(([x, y]) => 0.8 * (x - meanI) - 0.6 * (y - meanQ) < -2.1e-4))
    const counted = (from) => {
      const next = isLow.flatMap((row) => row.slice(1).filter((_, n) => row[n] === from))
      return next.filter((each) => each !== from).length / next.length
    }
    expectWithin(high.flips.plus, counted(false), 0.15)
    // The low state flips at least half the time, which is all that the model allows, so it gets no number.
    expect(counted(true)).toBeGreaterThan(0.48)
    expect([high.flips.minus, low.flips.plus]).toEqual([null, null])
    expect(low.warnings.find(({ code }) => code === 'undetermined-flips').message).toContain('50%')
    // Only with that state as + does the calibration have the decay the right way round.
    expect(low.disagreements).toBeLessThan(0.05 * count)
  })
})
