import { FEWEST_SHOTS } from '../../shots/calibration-data'
import { InputError } from '../../errors'
import { minBy } from '../../numerics/arrays'
import { listNames } from '../column'
import type { MappingChoices } from '../mapping'
import { squeezed, type NamedArray, type Source } from '../source'
import { findArray } from '../table'
import { parseCondition } from '../where'
import { leafOf, NAMES, quadraturePairs, stateVariants } from './names'
import { head, isOrdered } from './shape'

function folderOf({ name }: NamedArray): string {
  return name.slice(0, name.lastIndexOf('/') + 1)
}

function withoutDigits(text: string): string {
  return text.replace(/\d+/g, '')
}

/** Labels and bin positions may be kept apart from the shots, where they are known by name or by order. */
function describes(array: NamedArray, main: NamedArray): boolean {
  const [{ length }, shape] = [array.values, squeezed(main)]
  if (squeezed(array).length > 1) return false
  const isAbove = folderOf(main).startsWith(folderOf(array))
  const fitsBins = shape.includes(length - 1) || (shape.includes(length) && length < 5000)
  return (
    (shape.includes(length) && [NAMES.state, NAMES.qubit].some((name) => name.test(leafOf(array.name)))) ||
    (isAbove && fitsBins && !array.labels && length > 4 && isOrdered(head(array.values)))
  )
}

/** The array most likely to hold shots, its like beside it or under another state's or qubit's name, and its coordinates. */
export function guessArrays(source: Source): string[] {
  if (source.lineMap) return []
  const numeric = source.arrays.filter(({ labels, values }) => !labels && values.length > 0)
  if (numeric.length === 0) throw new InputError(`${source.name} holds no numeric array.`)
  const names = numeric.filter(({ values }) => values.length > 1).map(({ name }) => name)
  const stateNamed = new Set(stateVariants(names, true).flat())
  const paired = new Set(quadraturePairs(names).flat())
  const main = minBy(numeric, ({ name, values, columns }) => {
    const promise = (columns ? 1e3 : 1) * (stateNamed.has(name) ? 10 : 1) * (paired.has(name) ? 10 : 1)
    // Shorter arrays are settings or results, whatever their names.
    return -values.length * (values.length < FEWEST_SHOTS ? 1 : promise)
  })
  const shape = squeezed(main)
  const isAlike = (array: NamedArray): boolean => {
    const own = squeezed(array)
    const isStateNamed = stateNamed.has(array.name) && stateNamed.has(main.name)
    if (withoutDigits(folderOf(array)) !== withoutDigits(folderOf(main)) && !isStateNamed) return false
    if (own.length < shape.length) return own.length === 1 && shape.includes(own[0])
    const ratio = Math.max(array.values.length / main.values.length, main.values.length / array.values.length)
    const isSimilar = ratio <= (isStateNamed ? 100 : 2) && array.values.length > 1
    return (
      own.length === shape.length &&
      isSimilar &&
      (own.length < 2 || isStateNamed || own.join() === shape.join())
    )
  }
  const alike = source.arrays.filter((array) => array === main || isAlike(array))
  const hasLabels = alike.some(({ name }) => NAMES.state.test(leafOf(name)))
  return source.arrays
    .filter(
      (array) =>
        alike.includes(array) ||
        (describes(array, main) && !(hasLabels && NAMES.state.test(leafOf(array.name))))
    )
    .map(({ name }) => name)
}

/** An array that the user names as the sweep, the state, the qubit or a filter is read wherever it lies in the file. */
export function withArraysNamed(source: Source, guessed: string[], choices: MappingChoices): string[] {
  if (guessed.length === 0) return guessed
  const chosen = { ...source, arrays: source.arrays.filter(({ name }) => guessed.includes(name)) }
  const filtered = (choices.where ?? []).map((condition) => parseCondition(condition).column)
  const fitsShots = ({ values: { length } }: NamedArray): boolean =>
    chosen.arrays.some((array) => array.values.length === length || squeezed(array).includes(length))
  const named = [choices.by, choices.stateColumn, choices.qubit, ...filtered].flatMap((name) => {
    const array = name && !findArray(chosen, name) ? findArray(source, name) : undefined
    // A sweep may also have an array for each of its points.
    return array && array.values.length > 1 && (fitsShots(array) || name === choices.by) ? array.name : []
  })
  return [...new Set([...guessed, ...named])]
}

/** A note on arrays that were passed over though they are large enough to be the shots. */
export function arraysLeftOut({ arrays }: Source, chosen: string[]): string[] {
  const largest = arrays.reduce(
    (most, { name, values }) => (chosen.includes(name) ? Math.max(most, values.length) : most),
    0
  )
  const others = arrays.filter(
    ({ name, values, labels }) => !labels && values.length >= largest && !chosen.includes(name)
  )
  return chosen.length > 0 && others.length > 0
    ? [
        `The data is read from ${listNames(chosen, 4)}, and not from ${listNames(
          others.map(({ name }) => name),
          4
        )}. To change that, choose the arrays (--array).`
      ]
    : []
}
