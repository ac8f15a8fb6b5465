// plottr names the settings of a signal in its `axes` attribute, and saves each with a value for every shot.
import { sizeOf } from '../../../src-core/importing/source'
import { times } from '../../../src-core/numerics/arrays'
import { toFloats, type Values } from '../arrays'
import { textsOf } from '../attributes'
import type { Listed } from '../listing'
import type { Node } from './nodes'

/** The one axis that the values change along, with a value for each of its entries. */
function alongOneAxis({ shape, load }: Listed): { axis: number; along: Values } | undefined {
  const { values, labels } = load()
  if (values.length !== sizeOf(shape)) return undefined
  for (const [axis, length] of shape.entries()) {
    const inner = sizeOf(shape.slice(axis + 1))
    if (length > 1 && values.every((value, i) => value === values[(Math.floor(i / inner) % length) * inner]))
      return { axis, along: { labels, values: toFloats(times(length, (i) => values[i * inner])) } }
  }
  return undefined
}

/** A group's arrays, where each setting that follows one axis has become that axis's coordinate. */
export function withPlottrAxes(arrays: Listed[], siblings: Map<string, Node>): Listed[] {
  const keyOf = ({ name }: Listed): string => name.slice(name.lastIndexOf('/') + 1)
  const changed = new Map<Listed, Listed>()
  const found = new Map<Listed, ReturnType<typeof alongOneAxis>>()
  for (const signal of arrays) {
    const node = signal.shape.length > 1 && !signal.obstacle ? siblings.get(keyOf(signal)) : undefined
    const keys = node?.path === `/${signal.name}` ? textsOf(node.attributes, 'axes') : []
    if (keys.length === 0) continue
    const settings = arrays.flatMap((array) => {
      const fits = String(array.shape) === String(signal.shape) && array.kind !== 'complex' && !array.obstacle
      if (!fits || !keys.some((key) => siblings.get(key)?.path === `/${array.name}`)) return []
      if (!found.has(array)) found.set(array, alongOneAxis(array))
      const reduced = found.get(array)
      return reduced ? [{ array, ...reduced }] : []
    })
    if (settings.length === 0) continue
    const onAxes = signal.shape.map((_, each) => settings.filter(({ axis }) => axis === each))
    // Several settings that were stepped within one another share the axis of plottr's records.
    const dimensions = onAxes.map((own) => own.map(({ array }) => keyOf(array)).join(' and ') || undefined)
    const coordinates = onAxes.map((own) => own[0]?.array.name)
    changed.set(signal, { ...signal, dimensions, coordinates })
    for (const { array, axis, along } of settings)
      changed.set(array, {
        ...array,
        shape: [signal.shape[axis]],
        dimensions: [dimensions[axis]],
        coordinates: [coordinates[axis]],
        compactBytes: undefined,
        load: () => along
      })
  }
  return arrays.map((array) => changed.get(array) ?? array)
}
