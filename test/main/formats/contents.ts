import { readSource } from '../../../src-main/formats/read-source'
import { fixture } from '../../support/import'

/** The values that test/fixtures/formats/specified/make.py writes. */
export const I = [-300, -2, 1, 258, 515, 1000]
export const Q = I.map((value) => value + 7)
export const STATE = [0, 0, 0, 1, 1, 1]
export const WORDS = STATE.map((state) => ['ground', 'excited'][state])

export const specified = (name) => ({ path: fixture(`specified/${name}`) })

export const byName = ({ arrays }) => Object.fromEntries(arrays.map((array) => [array.name, array]))

/** Each array as a flat list, by name. A missing label is null, and complex numbers are `{ re, im }`. */
export async function contentsOf(input) {
  const listOf = ({ values, imaginary, labels }) =>
    imaginary
      ? { re: [...values], im: [...imaginary] }
      : Array.from(values, (value) => (labels ? (labels[value] ?? null) : value))
  return Object.fromEntries((await readSource(input)).arrays.map((array) => [array.name, listOf(array)]))
}
