import { existsSync, readdirSync, readFileSync } from 'node:fs'
import { describe, expect, it } from 'vitest'
import { EventFinder } from '../../../src-core/codes/circuit/events'
import { repetitionCode, surfaceCode } from '../../../src-core/codes/circuit/generate'
import { combined, parseErrorModel, symptomText } from '../../../src-core/codes/error-model'
import { readResults, unpackShot } from '../../../src-core/codes/results'
import { compiledText } from '../../support/circuits'
import { hasMeasuredData, measured } from '../../support/shared-data'

const FOLDER = measured('../reference/codes/circuits')
const hasReference = existsSync(FOLDER)
const path = (name) => `${FOLDER}/${name}`
const text = (name) => readFileSync(path(name), 'utf8')
const having = (ending) =>
  (hasReference ? readdirSync(FOLDER) : [])
    .filter((name) => name.endsWith('.stim') && existsSync(path(name.replace('.stim', ending))))
    .map((name) => name.replace('.stim', ''))
const compiled = (source, decompose = false) => compiledText(source, { decompose })

const wholeErrors = ({ parts }) => [parts.reduce(combined)]
const edges = ({ parts }) => parts

function expectSameModel(actual, expected, symptomsOf = wholeErrors, tolerance = 1e-9) {
  const [own, other] = [actual, expected].map((model) => {
    const rates = new Map()
    for (const error of model.errors)
      for (const key of symptomsOf(error).map(symptomText)) {
        const known = rates.get(key) ?? 0
        rates.set(key, known + error.probability - 2 * known * error.probability)
      }
    return rates
  })
  expect([...own.keys()].sort()).toEqual([...other.keys()].sort())
  expect([...own].filter(([key, rate]) => !(Math.abs(rate / other.get(key) - 1) < tolerance))).toEqual([])
  expect({ ...actual, errors: [] }).toEqual({ ...expected, errors: [] })
}

function expectSameEvents(circuit, files) {
  const read = (file, bits) => readResults(readFileSync(file), file.endsWith('.b8') ? 'b8' : '01', bits, file)
  const records = read(files.records, circuit.measurements)
  const sweeps = circuit.sweepBits > 0 ? read(files.sweeps, circuit.sweepBits) : undefined
  const events = read(files.events, circuit.detectors)
  const flips = read(files.flips, circuit.observables)
  const finder = new EventFinder(circuit)
  expect([events.shots, flips.shots]).toEqual([records.shots, records.shots])
  let wrong = 0
  for (let shot = 0; shot < records.shots; shot++) {
    const expected = `${[...unpackShot(events, shot)].flatMap((bit, i) => (bit ? [i] : []))} ${flips.bytes[shot]}`
    if (`${finder.findPacked(records, shot, sweeps)} ${finder.observables}` !== expected) wrong++
    const fired = finder.find(unpackShot(records, shot), sweeps && unpackShot(sweeps, shot))
    if (`${fired} ${finder.observables}` !== expected) wrong++
  }
  expect(wrong).toBe(0)
}

describe.skipIf(!hasReference)('circuits against Stim', () => {
  it.each(having('.plain.dem'))('derives the error model of %s', (name) => {
    expectSameModel(compiled(text(`${name}.stim`)).model, parseErrorModel(text(`${name}.plain.dem`), name))
  })

  it.each(having('.dem'))('decomposes %s into the same edges', (name) => {
    const { model } = compiled(text(`${name}.stim`), true)
    const expected = parseErrorModel(text(`${name}.dem`), name)
    expectSameModel(model, expected)
    expectSameModel(model, expected, edges)
  })

  it.each(having('.dets.b8'))('finds the detection events of %s', (name) => {
    const [records, sweeps, events, flips] = ['meas.b8', 'sweep.b8', 'dets.b8', 'obs.01'].map((end) =>
      path(`${name}.${end}`)
    )
    expectSameEvents(compiled(text(`${name}.stim`)), { records, sweeps, events, flips })
  })

  it.each(having('.misread.txt'))('knows what each misread of %s flips', (name) => {
    const table = compiled(text(`${name}.stim`)).misreads.map((symptom, i) =>
      `M${i} ${symptomText(symptom)}`.trim()
    )
    expect(table).toEqual(text(`${name}.misread.txt`).trim().split(/ *\n/))
  })

  it('gives the noiseless record of every gate', () => {
    expect(compiled(text('all_gates.stim')).reference.join('')).toBe(text('all_gates.noiseless.01').trim())
  })

  it('refuses the colour code by name', () => {
    expect(() => compiled(text('colour_d5.stim'), true)).toThrow(/flips \d detectors.*Colour codes/)
  })

  it.each([
    ['rep_d3', repetitionCode, 3],
    ['rep_d5', repetitionCode, 5],
    ['rep_d9', repetitionCode, 9],
    ['surface_d3', surfaceCode, 3],
    ['surface_d5', surfaceCode, 5],
    ['surface_d7', surfaceCode, 7]
  ])('generates %s', (name, generate, distance) => {
    const own = compiled(generate({ distance, rounds: distance, noise: 0.003 }))
    const { qubitOf, memberships } = compiled(text(`${name}.stim`))
    expectSameModel(own.model, parseErrorModel(text(`${name}.dem`), name))
    expect(own).toMatchObject({ qubitOf, memberships, rounds: distance })
  })
})

describe.skipIf(!hasMeasuredData).each(['d3_r05_center_3_5', 'd5_r05_center_5_5'])('Sycamore, %s', (run) => {
  const file = (name) => measured(`sycamore/surface_code_bX_${run}/${name}`)

  it.each(['circuit_ideal.stim', 'circuit_noisy.stim'])(
    'has exactly the published detection events by %s',
    (name) => {
      expectSameEvents(compiled(readFileSync(file(name), 'utf8')), {
        records: file('measurements.b8'),
        sweeps: file('sweep.b8'),
        events: file('detection_events.b8'),
        flips: file('obs_flips_actual.01')
      })
    }
  )

  it('has the published error model, and a misreading before every measurement', () => {
    const circuit = compiled(readFileSync(file('circuit_noisy.stim'), 'utf8'), true)
    const published = parseErrorModel(readFileSync(file('circuit_detector_error_model.dem'), 'utf8'), run)
    // The circuit's file rounds its probabilities to six digits, and the model's file does not.
    for (const symptomsOf of [wholeErrors, edges]) expectSameModel(circuit.model, published, symptomsOf, 5e-6)
    expect(circuit.readoutNoise.beforeMeasurements.count).toBe(circuit.measurements)
    expect(circuit.rounds).toBe(5)
    expect(circuit.roundOf).toEqual(published.coordinates.map((each) => each[2]))
  })
})
