import { sizeOf, squeezed, type NamedArray } from './source'

/** The file's name for each axis, counted without those of length one. */
export function dimensionsOf({ shape, dimensions, coordinates }: NamedArray): (string | undefined)[] {
  return shape.flatMap((length, axis) =>
    length === 1 ? [] : [dimensions?.[axis] ?? coordinates?.[axis]?.split('/').at(-1)]
  )
}

/**
 * The axis of `main`, counted without axes of length one, that a one-dimensional array runs along.
 * The file's own word counts first; else the length must single out one of `axes`.
 */
export function axisAlong(array: NamedArray, main: NamedArray, axes: number[]): number | undefined {
  if (squeezed(array).length > 1) return undefined
  const declared = (main.coordinates ?? []).filter((_, axis) => main.shape[axis] !== 1)
  const [dimension] = dimensionsOf(array)
  const given = declared.findIndex(
    (name) => name && (name === array.name || array.coordinates?.includes(name))
  )
  const own = given < 0 && dimension ? dimensionsOf(main).indexOf(dimension) : given
  const shape = squeezed(main)
  const matching = axes.filter((axis) => shape[axis] === sizeOf(array.shape) && (own < 0 || axis === own))
  return matching.length === 1 ? matching[0] : undefined
}

/** The number by which the user knows the axis at this place, once the time axis is integrated away. */
export function numberOfAxis(place: number, timeAxis = Infinity): number {
  return place < timeAxis ? place : place + 1
}

export function placeOfAxis(number: number, timeAxis = Infinity): number {
  return number > timeAxis ? number - 1 : number
}
