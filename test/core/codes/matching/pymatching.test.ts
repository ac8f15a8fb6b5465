// The matcher beside PyMatching's results. Predictions can tie, so weights are compared where they are known.
import { existsSync, readFileSync } from 'node:fs'
import { describe, expect, it } from 'vitest'
import { combined, NO_SYMPTOM, parseErrorModel } from '../../../../src-core/codes/error-model'
import { matchingGraph } from '../../../../src-core/codes/matching/graph'
import { Matcher } from '../../../../src-core/codes/matching/matcher'
import { decodeNpy } from '../../../../src-main/formats/numpy'
import { hasMeasuredData, measured } from '../../../support/shared-data'

const REFERENCE = measured('../reference/codes')
const linesOf = (path) => readFileSync(path, 'utf8').trim().split('\n')
const rowsOf = (path) =>
  linesOf(path)
    .slice(1)
    .map((line) => line.split(',').map(Number))
const modelIn = (path) => parseErrorModel(readFileSync(path, 'utf8'), path)

function eventsIn(path, detectors) {
  const bytes = readFileSync(path)
  const width = Math.ceil(detectors / 8)
  const all = [...Array(detectors).keys()]
  return Array.from({ length: bytes.length / width }, (_, shot) =>
    all.filter((detector) => (bytes[shot * width + (detector >> 3)] >> (detector & 7)) & 1)
  )
}

describe.skipIf(!existsSync(REFERENCE))('on the reference circuits', () => {
  it.each([
    'features',
    'rep_d3',
    'rep_d5',
    'rep_d5_feedback',
    'rep_d5_noreset',
    'rep_d9',
    'surface_d3',
    'surface_d3_noreset',
    'surface_d3_x_misread',
    'surface_d5'
  ])('has the same weights on %s', (name) => {
    const model = modelIn(`${REFERENCE}/circuits/${name}.dem`)
    const matcher = new Matcher(matchingGraph(model))
    const rows = rowsOf(`${REFERENCE}/circuits/${name}.match.csv`)
    const shots = eventsIn(`${REFERENCE}/circuits/${name}.dets.b8`, model.detectors)
    expect(shots).toHaveLength(rows.length)
    let differing = 0
    const gaps = shots.map((fired, shot) => {
      const [prediction, weight] = rows[shot]
      if (matcher.decode(fired, fired.length) !== prediction) differing++
      return Math.abs(matcher.weight - weight)
    })
    expect(Math.max(...gaps)).toBeLessThan(1e-4)
    expect(differing).toBeLessThan(0.005 * shots.length)
  })

  it.each(['rep_d5', 'rep_d5_noreset', 'surface_d3', 'surface_d3_noreset', 'surface_d5'])(
    'has the same thresholded and soft weights on analog shots of %s',
    (name) => {
      const sigma = 0.486914
      const misreads = linesOf(`${REFERENCE}/circuits/${name}.misread.txt`).map(
        (line) => parseErrorModel(line.replace(/M\d+/, 'error(0.1)'), name).errors[0]?.parts[0] ?? NO_SYMPTOM
      )
      const matcher = new Matcher(matchingGraph(modelIn(`${REFERENCE}/circuits/${name}.dem`), misreads))
      matcher.setMisreadRates(misreads.map(() => 0.02))
      const [{ values }] = decodeNpy(readFileSync(`${REFERENCE}/analog/${name}.npy`), name)
      const gaps = rowsOf(`${REFERENCE}/analog/${name}.csv`).flatMap(
        ([, , hardWeight, , softWeight], shot) => {
          const llrs = Float64Array.from(
            misreads,
            (_, i) => (2 * values[shot * misreads.length + i]) / sigma ** 2
          )
          // Without noise, every detector of these circuits has even parity.
          const fired = misreads.filter((_, i) => llrs[i] > 0).reduce(combined, NO_SYMPTOM).detectors
          matcher.decode(fired, fired.length)
          const hardGap = Math.abs(matcher.weight - hardWeight)
          matcher.decode(fired, fired.length, llrs)
          return [hardGap, Math.abs(matcher.weight - softWeight)]
        }
      )
      expect(gaps.length).toBeGreaterThanOrEqual(2000)
      expect(Math.max(...gaps)).toBeLessThan(1e-4)
    }
  )
})

describe.skipIf(!hasMeasuredData)('on the measured Sycamore codes', () => {
  it.each(['d3_r05_center_3_5', 'd5_r05_center_5_5'])(
    'fails as often as the published matchings on %s',
    (name) => {
      const folder = measured(`sycamore/surface_code_bX_${name}`)
      const model = modelIn(`${folder}/circuit_detector_error_model.dem`)
      const matcher = new Matcher(matchingGraph(model))
      const shots = eventsIn(`${folder}/detection_events.b8`, model.detectors)
      const actual = linesOf(`${folder}/obs_flips_actual.01`).map(Number)
      const failures = (predictions) =>
        actual.filter((flip, shot) => flip !== Number(predictions[shot])).length
      const published = (decoder) => failures(linesOf(`${folder}/obs_flips_predicted_by_${decoder}.01`))
      const own = (isCorrelated) =>
        failures(shots.map((fired) => matcher.decode(fired, fired.length, null, isCorrelated)))
      expect(Math.abs(own(false) / published('pymatching') - 1)).toBeLessThan(0.01)
      expect(own(true) / published('correlated_matching')).toBeLessThan(1.03)
    }
  )
})
