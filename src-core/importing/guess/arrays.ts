import { InputError } from '../../errors'
import { FEWEST_SHOTS } from '../../shots/calibration-data'
import { listNames } from '../column'
import type { MappingChoices } from '../mapping'
import { isNamed, leafOf, NAMES, quadraturePairs, stateVariants, withoutDigits } from '../names'
import type { Remark } from '../question'
import { head, isOrdered } from '../shape'
import { sizeOf, squeezed, type NamedArray, type Source } from '../source'
import { findArray } from '../table'
import { filteredNames } from '../where'

/** An axis no longer than this holds states, quadratures or qubits, and no trace. */
const SHORT_AXIS = 8

function size({ shape }: NamedArray): number {
  return sizeOf(shape)
}

function folderOf({ name }: NamedArray): string {
  return name.slice(0, name.lastIndexOf('/') + 1)
}

/** Labels and bin positions may be kept apart from the shots, where they are known by name or by order. */
function describes(array: NamedArray, main: NamedArray): boolean {
  const [length, shape] = [size(array), squeezed(main)]
  if (squeezed(array).length > 1) return false
  const isAbove = folderOf(main).startsWith(folderOf(array))
  const fitsBins = shape.includes(length - 1) || (shape.includes(length) && length < 5000)
  return (
    (shape.includes(length) && [NAMES.state, NAMES.qubit].some((name) => name.test(leafOf(array.name)))) ||
    (isAbove && fitsBins && !array.labels && length > 4 && isOrdered(head(array.values)))
  )
}

/** The array, its like beside it or under another state's or qubit's name, and its coordinates. */
function familyOf(main: NamedArray, { arrays }: Source, stateNamed: Set<string>): string[] {
  const shape = squeezed(main)
  const isAlike = (array: NamedArray): boolean => {
    const own = squeezed(array)
    const isStateNamed = stateNamed.has(array.name) && stateNamed.has(main.name)
    if (withoutDigits(folderOf(array)) !== withoutDigits(folderOf(main)) && !isStateNamed) return false
    if (own.length < shape.length) return own.length === 1 && shape.includes(own[0])
    const ratio = Math.max(size(array) / size(main), size(main) / size(array))
    const isSimilar = ratio <= (isStateNamed ? 100 : 2) && size(array) > 1
    return (
      own.length === shape.length &&
      isSimilar &&
      (own.length < 2 || isStateNamed || own.join() === shape.join())
    )
  }
  const alike = new Set(arrays.filter((array) => array === main || (!array.failure && isAlike(array))))
  const hasLabels = [...alike].some(
    ({ name }) => NAMES.state.test(leafOf(name)) && !NAMES.perhapsState.test(leafOf(name))
  )
  return arrays
    .filter(
      (array) =>
        alike.has(array) || (describes(array, main) && !(hasLabels && NAMES.state.test(leafOf(array.name))))
    )
    .map(({ name }) => name)
}

/** Sets of arrays that could hold the shots, the likeliest first. It needs only the file's listing. */
export function arrayFamilies(source: Source, most: number): string[][] {
  const numeric = source.arrays.filter((array) => !array.labels && size(array) > 0)
  if (numeric.length === 0) throw new InputError(`${source.name} holds no numeric array.`)
  const long = numeric.filter((array) => size(array) > 1)
  const names = long.map(({ name }) => name)
  const attributed = new Set(long.map(({ state }) => state)).size > 1 ? long.filter(({ state }) => state) : []
  const stateNamed = new Set([...stateVariants(names, true).flat(), ...attributed.map(({ name }) => name)])
  const paired = new Set(quadraturePairs(names).flat())
  const labelled = new Set(source.arrays.filter((array) => isNamed(array, NAMES.state)).map(size))
  const byName = (array: NamedArray): number =>
    (array.columns ? 1e3 : 1) *
    (array.dimensions?.some((name) => NAMES.repeat.test(name ?? '')) ? 10 : 1) *
    (stateNamed.has(array.name) || (labelled.has(size(array)) && !isNamed(array, NAMES.state)) ? 10 : 1) *
    (paired.has(array.name) || array.imaginary ? 10 : 1)
  const hasWayOut = long.some((array) => !array.failure && size(array) >= FEWEST_SHOTS && byName(array) > 1)
  const promiseOf = (array: NamedArray): number => {
    // Shorter arrays are settings or results, whatever their names.
    if (size(array) < FEWEST_SHOTS) return size(array)
    if (array.failure && hasWayOut) return 0
    // A camera's frames are no shots, but the counts that were summed from them are.
    if (squeezed(array).length > 2 && isNamed(array, NAMES.image)) return FEWEST_SHOTS
    // Traces are far larger than the shots that were made from them, and no likelier to be meant.
    const shots = Math.max(...array.shape) * sizeOf(array.shape.filter((length) => length <= SHORT_AXIS))
    return byName(array) * shots * (1 + Math.log2(Math.max(1, size(array) / shots)) / 2)
  }
  const families: string[][] = []
  for (const [main] of numeric
    .map((array) => [array, promiseOf(array)] as const)
    .sort((a, b) => b[1] - a[1])) {
    if (families.length === most || (families.length > 0 && size(main) < FEWEST_SHOTS)) break
    if (!families.some((family) => family.includes(main.name)))
      families.push(familyOf(main, source, stateNamed))
  }
  return families
}

export function guessArrays(source: Source): string[] {
  return source.lineMap ? [] : arrayFamilies(source, 1)[0]
}

/** An array that the user names as the sweep, the state, the qubit or a filter is read wherever it lies in the file. */
export function withArraysNamed(source: Source, guessed: string[], choices: MappingChoices): string[] {
  if (guessed.length === 0) return guessed
  const chosen = { ...source, arrays: source.arrays.filter(({ name }) => guessed.includes(name)) }
  const filtered = filteredNames(choices.where)
  const fitsShots = (other: NamedArray): boolean =>
    chosen.arrays.some((array) => size(array) === size(other) || squeezed(array).includes(size(other)))
  const named = [choices.by, choices.stateColumn, choices.qubit, ...filtered].flatMap((name) => {
    const array = name && !findArray(chosen, name) ? findArray(source, name) : undefined
    // A sweep may also have an array for each of its points.
    return array && size(array) > 1 && (fitsShots(array) || name === choices.by) ? array.name : []
  })
  return [...new Set([...guessed, ...named])]
}

/** A note on arrays that were passed over though they are large enough to be the shots. */
export function arraysLeftOut({ arrays }: Source, chosen: string[]): Remark[] {
  const largest = arrays.reduce(
    (most, array) => (chosen.includes(array.name) ? Math.max(most, size(array)) : most),
    0
  )
  const others = arrays.filter(
    (array) => !array.labels && size(array) >= largest && !chosen.includes(array.name)
  )
  if (chosen.length === 0 || others.length === 0) return []
  const names = others.map(({ name }) => name)
  return [
    {
      message: `The data is read from ${listNames(chosen, 4)}, and not from ${listNames(names, 4)}. To change that, choose the arrays.`,
      hint: { arrays: null }
    }
  ]
}

export const FAMILIES_TO_TRY = 3
