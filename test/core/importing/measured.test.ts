import { describe, expect, test } from 'vitest'
import { weighReadings } from '../../../src-core/importing/readings'
import { sum } from '../../../src-core/numerics/arrays'
import { importAs, importCalibration, sourcesOf, thresholdError } from '../../support/import'
import { bogota, hasMeasuredData, measured } from '../../support/shared-data'

const positions = (minus, plus) => ({ stateValues: { minus: [minus], plus: [plus] } })
const BUTTERFLY = measured('pycqed/144742_Butterfly_QR_initialize_True.hdf5')
const TWO_QUBITS = measured('pycqed/162250_SSRO_QL_QR.hdf5')
const DIRAQ = ['odd', 'even'].map((parity) => measured(`diraq/${parity}_init.mat`))
const OXFORD = measured('oxford/sequential_data_oxford.npz')
const IQ = { signalNames: ['I', 'Q'], calibrations: 1 }

describe.skipIf(!hasMeasuredData)('measured data', () => {
  test.each([
    ['IBM Bogota, qubit 1', bogota('0_1', 1), {}, 4096, [9.5]],
    ['IBM Bogota, qubit 3', bogota('2_3', 1), {}, 4096, [1.7]],
    ['Qibocal', measured('qibocal/data.csv'), {}, 6000, [9.4, 10.1, 9.3, 18.3]],
    ['Qibocal, qubit 2', measured('qibocal/data.csv'), { where: ['qubit=2'] }, 6000, [10.1]],
    ['iq_readout, two states', measured('iq-readout/data_two_state_calibration.npy'), {}, 100_000, [1.6]],
    ['iq_readout, three states', measured('iq-readout/data_three_state_calibration.npy'), {}, 100_000, [1.6]],
    ['PycQED 134634', measured('pycqed/134634_SSRO_QR.hdf5'), { period: 2 }, 24_564, [22.8]],
    ['PycQED 181021', measured('pycqed/181021_Measure_SSRO_QL.hdf5'), { period: 2 }, 8188, [5.1]],
    [
      'PycQED 144742, first readout',
      BUTTERFLY,
      { period: 6, block: 4094, ...positions('1', '4') },
      8184,
      [19.6]
    ],
    [
      'PycQED 144742, second readout',
      BUTTERFLY,
      { period: 6, block: 4094, ...positions('2', '5') },
      8184,
      [24.7]
    ],
    ['Quantify', measured('quantify/dataset.hdf5'), {}, 1000, [6.0]],
    ['Diraq, first readout', DIRAQ, { fileStates: ['minus', 'plus'], where: ['axis1=0'] }, 2000, [3.9]]
  ])('%s has the known errors of the best threshold', async (_, files, choices, shots, percents) => {
    const { payload, omissions } = await importCalibration(files, choices)
    expect(payload.sets.map(({ samples }) => 100 * thresholdError(samples))).toEqual(
      percents.map((percent) => expect.closeTo(percent, 0.7))
    )
    for (const { samples } of payload.sets) expect(samples.minus.x.length + samples.plus.x.length).toBe(shots)
    expect(omissions.skipped).toBe(0)
  })

  test.each([
    ['lin_trans w0', ['0', '2'], ['1', '3'], 0.39],
    ['lin_trans w1', ['0', '1'], ['2', '3'], 0.16]
  ])('in PycQED 162250, %s follows one of the two qubits', async (signal, minus, plus, error) => {
    const errorWith = async (stateValues) =>
      thresholdError(
        (await importCalibration(TWO_QUBITS, { period: 4, signal: [[signal]], stateValues })).payload.sets[0]
          .samples
      )
    expect(await errorWith({ minus, plus })).toBeCloseTo(error, 1.7)
    expect(await errorWith({ minus: ['0', '3'], plus: ['1', '2'] })).toBeGreaterThan(0.45)
  })

  test('Diraq is already thresholded', async () => {
    await expect(importCalibration(DIRAQ)).rejects.toThrow(/already thresholded/)
  })

  test('Oxford holds 1000 unlabelled sequences of 20 readouts', async () => {
    const { unlabelled } = (await importCalibration(OXFORD, { plusPeak: 'high' })).payload.sets[0].samples
    const { records } = (await importAs('records', OXFORD, {}, IQ)).payload
    expect([records.width, records.x.length, records.labels]).toEqual([20, 20_000, null])
    expect([[...unlabelled.x], [...unlabelled.y]]).toEqual([[...records.x], [...records.y]])
  })

  test('unlabelled readouts are first offered as such, and labelled ones as a calibration', async () => {
    const [oxford, diraq] = await Promise.all(
      [[OXFORD], DIRAQ].map(async (files) => {
        const { offered } = weighReadings(await sourcesOf(files), { choices: {}, expectation: null })
        return offered.map(({ mapping, request }) => mapping.groupsAre ?? request.purpose)
      })
    )
    expect([oxford[0], diraq[0]]).toEqual(['readout', 'calibration'])
    expect(diraq).toContain('readout')
  })

  test('QTT holds one histogram of 512 bins with two peaks', async () => {
    const file = measured('qtt/double_gaussian_dataset.json')
    const { x, weight } = (await importCalibration(file, { plusPeak: 'high' })).payload.sets[0].samples
      .unlabelled
    const near = (centre) => sum(weight.filter((_, bin) => Math.abs(x[bin] - centre) < 0.03))
    expect([x.length, sum(weight)]).toEqual([512, 2 ** 18])
    for (const peak of [-1.23, -0.77])
      expect(near(peak)).toBeGreaterThan(Math.max(near(peak - 0.1), near(peak + 0.1)))
  })

  test('IBM Bogota gives labelled two-qubit records', async () => {
    const files = ['00', '11'].flatMap((state) => [0, 1].flatMap((which) => bogota('0_1', which, [state])))
    const { records } = (
      await importAs('records', files, {}, { signalNames: ['x_1', 'x_2'], calibrations: 2 })
    ).payload
    expect([records.width, records.labels.length, sum(records.labels)]).toEqual([2, 2048, 1024])
    expect([records.x[0], records.y[0]]).toEqual([-55128072, -96659320])
  })
})
