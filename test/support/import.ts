import { deepStrictEqual } from 'node:assert'
import { resolve } from 'node:path'
import { InputError } from '../../src-core/errors'
import { importSources } from '../../src-core/importing/offers'
import { mappingChoicesSchema } from '../../src-core/importing/mapping-schema'
import { reusable } from '../../src-core/importing/reuse'
import { viewed } from '../../src-core/importing/stored'
import { countAtOrBelow, sum, times } from '../../src-core/numerics/arrays'
import { Random } from '../../src-core/numerics/random'
import { argumentsFor, withHint, worded } from '../../src-main/cli/flags'
import { readSource } from '../../src-main/formats/read-source'

export const fixture = (name) => resolve('test/fixtures/formats', name)

/** An input as if it were pasted, or saved under `name`. */
export const pasted = (text, name = 'data.csv') => ({ name, text })

/** A source of arrays, each given as nested lists or as `{ re, im }` of nested lists. */
export function arraySource(arrays, name = 'data.npz') {
  const shapeOf = (list) => (Array.isArray(list) ? [list.length, ...shapeOf(list[0])] : [])
  const flat = (list) => list && Float64Array.from(list.flat(Infinity))
  return {
    name,
    folder: '',
    format: 'arrays',
    arrays: Object.entries(arrays).map(([name, array]) => ({
      name,
      shape: shapeOf(array.re ?? array),
      values: flat(array.re ?? array),
      imaginary: flat(array.im)
    }))
  }
}

export function sourcesOf(inputs, options = {}) {
  return Promise.all(
    [inputs].flat().map((input) => {
      return input.arrays ? input : readSource(typeof input === 'string' ? { path: input } : input, options)
    })
  )
}

/**
 * Runs the whole importer on paths, pasted texts or sources, and checks that its mapping can be reused.
 * Warnings and errors are worded as the command words them.
 */
export async function importAs(purpose, inputs, choices = {}, expectation = null, options = {}) {
  const sources = await sourcesOf(inputs, options)
  const run = (given) => {
    const { summary, payload, problem, offers } = importSources(
      sources,
      { purpose, choices: given, expectation },
      []
    )
    if (!problem) return { ...summary, payload, warnings: worded(summary.warnings) }
    const names = sources.map(({ name }) => name)
    throw new InputError(
      [withHint(problem), ...offers.map((offer) => argumentsFor(offer.choices, names, {}).join(' '))].join(
        ' | '
      )
    )
  }
  const extracted = run(choices)
  const stored = mappingChoicesSchema.parse(JSON.parse(JSON.stringify(reusable(extracted.mapping))))
  deepStrictEqual(
    run(stored).payload,
    extracted.payload,
    'The stored mapping reads the same files differently.'
  )
  deepStrictEqual(
    viewed({ sources, expectation }, extracted, extracted.view).payload,
    extracted.payload,
    'The stored arrays give other shots than the import did.'
  )
  return extracted
}

export const importCalibration = (inputs, choices = {}, options = {}) =>
  importAs('calibration', inputs, choices, null, options)

/** A sample as plain lists: [O] or [I, Q] for shots, and [centres, widths, counts] for a histogram. */
export const listsOf = ({ x, y, width, weight }) =>
  [x, y, width, weight].filter(Boolean).map((part) => [...part])

/** One qubit's samples as plain lists, by state. */
export const statesOf = ({ samples }) =>
  Object.fromEntries(Object.entries(samples).map(([state, sample]) => [state, listsOf(sample)]))

export async function importStates(inputs, choices = {}, options = {}) {
  const { sets } = (await importCalibration(inputs, choices, options)).payload
  if (sets.length !== 1) throw new Error(`Expected one qubit, but found ${sets.length}.`)
  return statesOf(sets[0])
}

/** Simulated Gaussian values with four decimals, which every text form keeps exactly. */
export function simulated(count, mean, seed) {
  const random = new Random(seed)
  return times(count, () => Math.round((mean + random.normal()) * 1e4) / 1e4 || 1e-4)
}

/** Rows of the columns, as long as the longest of them. */
export const rowsOf = (...columns) =>
  times(Math.max(...columns.map(({ length }) => length)), (row) => columns.map((column) => column[row] ?? ''))

export const textOf = (header, rows, separator = ',') =>
  [...(header === null ? [] : [header]), ...rows.map((row) => row.join(separator))].join('\n') + '\n'

/** A CSV file of named columns. */
export const table = (columns, name = 'data.csv') =>
  pasted(textOf(Object.keys(columns).join(), rowsOf(...Object.values(columns))), name)

export function binned(values, edges) {
  const counts = times(edges.length + 1, () => 0)
  for (const value of values) counts[countAtOrBelow(edges, value)]++
  return counts.slice(1, -1)
}

/** The error of the best single cut along the line between the two means, by counting. */
export function thresholdError({ minus, plus }) {
  const step = (part) =>
    minus[part] ? sum(plus[part]) / plus[part].length - sum(minus[part]) / minus[part].length : 0
  const [alongX, alongY] = [step('x'), step('y')]
  const [low, high] = [minus, plus].map(({ x, y }) =>
    x.map((value, i) => value * alongX + (y?.[i] ?? 0) * alongY).sort()
  )
  let least = 0.5
  for (let i = 0, below = 0; i < low.length; i++) {
    while (high[below] <= low[i]) below++
    if (low[i + 1] !== low[i]) least = Math.min(least, (1 - (i + 1) / low.length + below / high.length) / 2)
  }
  return least
}
