import { shotsSample } from '../shots/sample'
import { findColumn } from './column'
import type { Completion } from './guess'
import { signalGroups } from './mapping'
import { quadraturePairs } from './names'
import { head, isConstant, isOrdered, spread } from './shape'
import { sketchesOf, type Picture } from './sketches'
import type { Source } from './source'

/** The values that are likeliest to be the signal, with no labels, for when no reading works. */
export function firstLook({ mapping, tables }: Completion, source: Source): Picture | null {
  const all = tables[0]?.columns.filter(({ derived }) => !derived) ?? source.arrays
  const numeric = all.filter(({ labels, values }) => !labels && values.some(Number.isFinite))
  const [group] = mapping.content === 'shots' ? signalGroups(mapping) : []
  const [pair] = quadraturePairs(numeric.map(({ name }) => name))
  const named = (group ?? pair ?? []).flatMap(
    (name) =>
      numeric.find((each) => each === findColumn(tables[0]?.columns ?? [], name) || each.name === name) ?? []
  )
  const varied = numeric.find(({ values }) => !isConstant(values) && !isOrdered(head(values))) ?? numeric[0]
  const columns = named.length > 0 ? named.slice(0, 2) : varied ? [varied] : []
  const [x, y] = columns.map(({ values }) => spread(values))
  if (!x) return null
  const isPresent = (_: number, row: number): boolean => Number.isFinite(x[row] + (y ? y[row] : 0))
  return {
    view: 'estimation',
    signal: { names: columns.map(({ name }) => name), unit: columns[0].unit ?? '' },
    sketches: sketchesOf([['unlabelled', shotsSample(x.filter(isPresent), y?.filter(isPresent))]]),
    sketched: null
  }
}
