// LabOne Q's results hold an array for each acquisition handle, with the names and values of its axes.
import { isDeepStrictEqual } from 'node:util'
import type { NamedArray } from '../../../src-core/importing/source'
import { arrayOf } from './encoded'
import { isObject, valueAt } from './objects'

/** Earlier versions save the real and imaginary parts apart. */
function signalOf(handle: string, result: unknown): NamedArray | undefined {
  const [whole, real, imaginary] = ['data', 'data.real', 'data.imag'].map((key) =>
    arrayOf(handle, valueAt(result, key))
  )
  if (!real || String(real.shape) !== String(imaginary?.shape)) return whole
  return { ...real, imaginary: imaginary?.values }
}

/** Null for anything else. */
export function fromLabOneQ(value: unknown): NamedArray[] | null {
  const results =
    valueAt(value, '__data__', 'acquired_results') ?? valueAt(value, '__data__', 'acquired_data')
  if (!isObject(results)) return null
  const arrays = new Map<string, NamedArray>()
  for (const [handle, result] of Object.entries(results)) {
    const signal = signalOf(handle, result)
    if (!signal) continue
    const [names, axes] = ['axis_name', 'axis'].map((key): unknown[] => [valueAt(result, key)].flat())
    // Parameters that are swept together share an axis, which goes by the first of them.
    const dimensions = signal.shape.map((_, axis) =>
      [names[axis]].flat().find((name) => typeof name === 'string')
    )
    const coordinates = dimensions.map((dimension, axis) => {
      const usual = `${handle.slice(0, handle.lastIndexOf('/') + 1)}${dimension}`
      const own = arrayOf(usual, Array.isArray(names[axis]) ? [axes[axis]].flat()[0] : axes[axis])
      if (!dimension || String(own?.shape) !== String(signal.shape[axis])) return undefined
      if (!own || own.values.every((position, i) => position === i)) return undefined
      const isFree = !(usual in results) && isDeepStrictEqual((arrays.get(usual) ?? own).values, own.values)
      const name = isFree ? usual : `${handle} ${dimension}`
      arrays.set(name, { ...own, name, dimensions: [dimension] })
      return name
    })
    arrays.set(handle, { ...signal, dimensions, coordinates })
  }
  return arrays.size > 0 ? [...arrays.values()] : null
}
