// Histograms, as counting cards, spin labs and plotting scripts save them.
import type { BinForm } from '../../../src-core/importing/mapping'
import { times } from '../../../src-core/numerics/arrays'
import type { Dice } from './dice'
import { drawExperiment } from './experiment'
import { drawWords, rolesOfGroups, rolesOfStates, type Dimension, type Layout } from './layout'
import { STATE_LABELS } from './vocabulary'
import { column, CONTAINERS, text } from './writers'

export function histogram(dice: Dice): Layout {
  const experiment = drawExperiment(dice, { qubit: 1, setting: 1, shot: 3000 }, ['real', 'counts'])
  const states = experiment.cells.map(({ shots }) => shots.flat())
  const [low, high] = [Math.min(...states.flat()), Math.max(...states.flat())]
  const isCounts = experiment.kind === 'counts'
  const bins = isCounts ? high + 1 : dice.trait('bins', [30, 60, 150])
  const [start, width] = isCounts ? [-0.5, 1] : [low, (1.0001 * (high - low)) / bins]
  const binOf = (value: number) => Math.floor((value - start) / width)
  const counts = states.map((values) => {
    const own = times(bins, () => 0)
    for (const value of values) own[binOf(value)]++
    return own
  })
  const format = dice.trait('format', ['txt', 'txt', 'txt', 'npz', 'json', 'h5'])
  const home = dice.trait('state', ['name', 'name', 'file', 'column'])
  const takesEdges = format !== 'txt' && home !== 'column'
  const form = isCounts ? 'photons' : dice.trait('positions', ['centres', takesEdges ? 'edges' : 'bounds'])
  const at = (name: string, shift: number, length = bins) =>
    column(
      name,
      times(length, (bin) => start + (bin + shift) * width)
    )
  const positions = {
    photons: [at(dice.pick(['photons', 'n', 'photon_number', 'bin']), 0.5)],
    centres: [at(dice.pick(['bin_center', 'voltage', 'x', 'signal']), 0.5)],
    edges: [at(dice.pick(['bin_edges', 'edges', 'bins']), 0, bins + 1)],
    bounds: [at('bin_left', 0), at('bin_right', 1)]
  }[form]
  const stem = dice.pick(['counts', 'hist', 'occurrences', 'N'])
  const { nameAt } = drawWords(dice)
  const labels = dice.pick(STATE_LABELS)
  const inOne = (entries) => [{ name: `histogram.${format}`, entries }]
  const files = {
    name: inOne([
      ...positions,
      ...counts.map((own, state) => column(nameAt(stem, { state }, ['state']), own))
    ]),
    file: counts.map((own, state) => ({
      name: `${nameAt('histogram', { state }, ['state'])}.${format}`,
      state,
      entries: [...positions, column(stem, own)]
    })),
    column: inOne([
      column(
        'state',
        labels.flatMap((label) => times(bins, () => label))
      ),
      ...positions.map(({ name, values }) => column(name, [...values, ...values])),
      column(stem, counts.flat())
    ])
  }[home]
  const cells = experiment.cells.map(({ place, shots }) => ({
    place,
    shots: shots.map(([value]) => [start + (binOf(value) + 0.5) * width])
  }))
  const named: Dimension[] = home === 'name' ? ['state'] : []
  const roles: Layout['roles'] = {
    ...(format !== 'txt' && { arrays: files[0].entries.map(({ name }) => name) }),
    content: 'histogram',
    bins: form === 'photons' ? 'centres' : (form as BinForm),
    ...rolesOfGroups(named, experiment.sizes, (place) => [
      ...positions.map(({ name }) => name),
      nameAt(stem, place, named)
    ]),
    ...(home === 'column' && rolesOfStates('state', labels))
  }
  return {
    files,
    write: CONTAINERS[format] ?? text(dice),
    truth: { ...experiment, cells },
    namesAxes: true,
    roles
  }
}
