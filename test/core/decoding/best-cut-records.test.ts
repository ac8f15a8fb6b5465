import { describe, expect, test } from 'vitest'
import { summariseDecoding } from '../../../src-core/analyses/decode/summary'
import { decodeRecords } from '../../../src-core/decoding/records'
import { DEFAULT_DECODE } from '../../../src-core/decoding/settings'
import { linearSpace, sum, times } from '../../../src-core/numerics/arrays'
import { Random } from '../../../src-core/numerics/random'
import { logChoose, normalCdf } from '../../../src-core/numerics/special'
import { decodingSheet } from '../../../src-core/analyses/decode/sheet'
import { fit, gaussian, mapped, simulate } from '../../support/simulate'
import { expectBinomial, expectWithin } from '../numerics/closeness'

const wide = (state, random) => (state === 'plus' ? 3 + 2.5 * random.normal() : random.normal())
const calibration = fit(simulate(wide, 20_000))

/** The true error of a cut on `wide` with the best number of votes. */
function trueError(cut, qubits) {
  const chance = (p, k) => Math.exp(logChoose(qubits, k)) * p ** k * (1 - p) ** (qubits - k)
  const [minus, plus] = [normalCdf(-cut), normalCdf((3 - cut) / 2.5)]
  return sum(times(qubits + 1, (k) => Math.min(chance(minus, k), chance(plus, k)))) / 2
}
const leastError = (qubits) => Math.min(...linearSpace(0, 5, 501).map((cut) => trueError(cut, qubits)))

function recordsOf(sources, count, width) {
  const random = new Random(7)
  const labels = Int8Array.from(times(count, (record) => record % 2))
  const x = new Float64Array(count * width).map((_, at) =>
    sources[at % sources.length](labels[Math.floor(at / width)] ? 'plus' : 'minus', random)
  )
  return { width, x, y: null, labels }
}

function decode(records, calibrations = [calibration], changes = {}) {
  const settings = { ...DEFAULT_DECODE, ...changes }
  return summariseDecoding(records, calibrations, settings, decodeRecords(records, calibrations, settings))
}

describe('records of four qubits whose + is wider than their −', () => {
  const count = 60_000
  const records = recordsOf([wide], count, 4)
  const result = decode(records)
  const last = result.measured[3]

  test('err with the moved cut about as the true best one does, and as predicted', () => {
    expect(result.measured[0].bestCut).toEqual(result.measured[0].thresholded)
    result.measured.forEach(({ qubits, bestCut }, n) => {
      expectWithin(bestCut.value, leastError(qubits), 0.1)
      expectWithin(result.predicted[n].bestCut.value, leastError(qubits), 0.1)
    })
    expectBinomial(last.bestCut.value * count, count, trueError(result.bestCutThresholds[0].value, 4))
    expect(last.bestCut.high).toBeLessThan(last.thresholded.low)
  })

  test('test soft decoding against that cut, and say what each gives', () => {
    const { onlyBestCutWrong, onlySoftWrong, pValue } = result.pairedWithBestCut
    expect(onlyBestCutWrong - onlySoftWrong).toBeCloseTo((last.bestCut.value - last.soft.value) * count, 6)
    expect(pValue).toBeLessThan(1e-6)
    const { headline, tables, figures } = decodingSheet(result)
    const saved = Math.round(100 * (1 - last.soft.value / last.bestCut.value))
    expect(headline).toMatch(
      new RegExp(`moved for the code gets [\\d.]+% wrong, and soft decoding makes ${saved}% fewer`)
    )
    expect(tables[0].columns.map(({ label }) => label)).toEqual(
      expect.arrayContaining(['Best cut', 'Best cut, predicted'])
    )
    expect(tables[0].rows[0]).toHaveLength(7)
    expect(figures[0].series.filter(({ hue }) => hue === 'bestCut')).toHaveLength(2)
  })

  test('still show as the first release stored them', () => {
    const isNew = (key) => /bestCut/i.test(key)
    const stored = JSON.parse(JSON.stringify(result, (key, value) => (isNew(key) ? undefined : value)))
    const sheet = decodingSheet(stored)
    expect(JSON.stringify(sheet)).not.toMatch(/best ?cut|moved/i)
    expect(sheet.tables[0].rows[0]).toHaveLength(5)
  })

  test('place the cut without their labels', () => {
    const swapped = decode({ ...records, labels: records.labels.map((label) => 1 - label) })
    expect(swapped.bestCutThresholds).toEqual(result.bestCutThresholds)
    expect(swapped.measured[3].bestCut.value).toBeCloseTo(1 - last.bestCut.value, 12)
    expect(decode({ ...records, labels: null })).toMatchObject({
      pairedWithBestCut: null,
      bestCutThresholds: null
    })
  })

  test('gain as much as repeated readouts of a qubit that never flips', () => {
    const { measured } = decode(records, [calibration], { repeated: true, flips: { minus: 0, plus: 0 } })
    for (const { qubits, bestCut } of measured) expectWithin(bestCut.value, leastError(qubits), 0.1)
  })
})

test('each qubit gets its own cut, in its own units and direction', () => {
  const inverted = mapped(wide, (x) => 7 - 1e-3 * x)
  const { measured, predicted } = decode(recordsOf([wide, inverted], 40_000, 2), [
    calibration,
    fit(simulate(inverted, 20_000, 2))
  ])
  expectWithin(measured[1].bestCut.value, leastError(2), 0.06)
  expect(predicted[1].bestCut).toBeUndefined()
})

test('the cuts of unlike qubits stay where moving them would do harm', () => {
  const sources = [gaussian(0.5), gaussian(0.7), gaussian(1)]
  const calibrations = sources.map((source, n) => fit(simulate(source, 10_000, n + 1), 'gaussian'))
  const { measured } = decode(recordsOf(sources, 40_000, 3), calibrations)
  for (const { bestCut, thresholded } of measured) expect(bestCut.value).toBeLessThan(thresholded.high)
})
