// Shots whose state only their order shows, as PycQED, Quantify, QICK and bare digitisers save them.
import { times } from '../../../src-core/numerics/arrays'
import type { Dice } from './dice'
import { drawExperiment } from './experiment'
import { drawSignal, placesOf, rolesOfStates, shotAt, type Layout } from './layout'
import { drawBookkeeping } from './tables'
import { CONTAINERS, text, type Entry } from './writers'

function asMatrix(columns: Entry[], isTurned: boolean): Entry {
  const rows = columns[0].values.length
  return isTurned
    ? { name: 'data', shape: [columns.length, rows], values: columns.flatMap(({ values }) => values) }
    : {
        name: 'data',
        shape: [rows, columns.length],
        values: times(rows, (row) => columns.map(({ values }) => values[row])).flat()
      }
}

export function stream(dice: Dice): Layout {
  const experiment = drawExperiment(dice, { qubit: 1, setting: 1 })
  const order = dice.trait('order', ['alternating', 'heralded', 'runs'])
  const format = dice.trait('format', ['txt', 'txt', 'bare', 'npy', 'npz', 'h5'])
  const isNameless = format === 'bare' || format === 'npy'
  const signal = drawSignal(dice, experiment, isNameless ? ['apart'] : ['apart', 'apart', 'complex', 'polar'])
  const places = placesOf(order === 'runs' ? ['state', 'shot'] : ['shot', 'state'], experiment.sizes)
  const rows = places.flatMap((place) => [
    ...(order === 'heralded' ? [{ place, shot: experiment.read(0, 0, 0) }] : []),
    { place, shot: shotAt(experiment, place) }
  ])
  const columns = [
    ...(isNameless ? [] : drawBookkeeping(dice)(rows.map(({ place }) => place))),
    ...signal.entriesOf(
      rows.map(({ shot }) => shot),
      [rows.length],
      String
    )
  ]
  const entries = format === 'npy' ? [asMatrix(columns, dice.sometimes('turned', 0.5))] : columns
  return {
    files: [{ name: `acquisition.${format}`, entries }],
    write: CONTAINERS[format] ?? text(dice, !isNameless),
    truth: experiment,
    namesAxes: false,
    roles: {
      ...signal.roles,
      ...(format === 'npy' && columns.length > 1 && { columnAxis: entries[0].shape.indexOf(columns.length) }),
      ...(!isNameless && { signal: [signal.columnsOf(String)] }),
      ...(['npz', 'h5'].includes(format) && { arrays: signal.names }),
      ...{
        alternating: { period: 2, ...rolesOfStates('position', [0, 1]) },
        heralded: { period: 4, ...rolesOfStates('position', [1, 3]) },
        runs: { runs: 2, ...rolesOfStates('run', [0, 1]) }
      }[order]
    }
  }
}
