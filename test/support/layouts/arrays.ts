// Arrays of several axes, as xarray, Qiskit, QICK, Labber and NumPy or MATLAB scripts save them.
import { times } from '../../../src-core/numerics/arrays'
import type { Dice } from './dice'
import { drawExperiment, traceOf } from './experiment'
import { drawSignal, drawWords, homesOf, placesOf, shotAt, type Layout, type Place } from './layout'
import { SETTINGS, SHOT_NUMBERS } from './vocabulary'
import { column, CONTAINERS, type Entry } from './writers'

const SAMPLES = 24

function otherArrays(dice: Dice): Entry[] {
  const noise = (length: number) => times(length, () => dice.normal())
  return [
    column('weights', noise(dice.pick([60, 1500]))),
    column('config/frequencies', [5.1e9, 7.2e9, 6.4e9]),
    { name: 'confusion', shape: [2, 2], values: [0.97, 0.03, 0.06, 0.94] },
    column('threshold', [0.3])
  ].filter(({ name }) => dice.sometimes(`+${name}`, 0.15))
}

export function arrays(dice: Dice): Layout {
  const hasTraces = dice.sometimes('traces', 0.12)
  const experiment = drawExperiment(
    dice,
    hasTraces ? { setting: 1, shot: 200, qubit: dice.pick([1, 1, 1, 3]) } : {}
  )
  const format = dice.trait('format', ['npy', 'npz', 'npz', 'json', 'h5', 'h5', 'h5'])
  const named = { npy: [], npz: ['name', 'name'], json: ['name', 'group'], h5: ['name', 'group'] }[format]
  const forms = { npy: ['axis', 'complex'], json: ['axis', 'apart'] }[format] ?? [
    'axis',
    'apart',
    'apart',
    'complex'
  ]
  const signal = drawSignal(dice, experiment, forms)
  const sizes = {
    ...experiment.sizes,
    channel: signal.form === 'axis' ? 2 : 1,
    time: hasTraces ? SAMPLES : 1
  }
  const homes = {
    qubit: sizes.qubit > 1 ? dice.trait('qubit', ['axis', 'axis', 'file', ...named]) : '',
    setting: 'axis',
    state: dice.trait('state', [
      'axis',
      'axis',
      'axis',
      'file',
      ...named,
      ...(format === 'h5' ? ['attribute'] : [])
    ]),
    shot: 'axis',
    time: 'axis',
    channel: 'axis'
  }
  const within = homesOf(homes, sizes)
  const axes = dice.uniform() < 0.5 ? within('axis') : dice.shuffled(within('axis'))
  dice.traits.push(`axes=${axes}`)
  const { qubitName, wordsAt, nameAt } = drawWords(dice)
  const hasCoordinates = format !== 'npy' && dice.sometimes('coordinates', 0.5)
  const coordinates = {
    qubit: column('qubit', times(sizes.qubit, qubitName)),
    setting: column(dice.pick(SETTINGS), experiment.settings),
    state: column(
      dice.pick(['state', 'prepared_state']),
      dice.pick([
        [0, 1],
        ['g', 'e']
      ])
    ),
    shot: column(dice.pick(SHOT_NUMBERS), times(sizes.shot, Number)),
    time: column(
      'time',
      times(SAMPLES, (i) => 4 * i)
    ),
    channel: column('quadrature', ['I', 'Q'])
  }
  const traces = new Map()
  const valuesAt = (place: Place) => {
    const shot = shotAt(experiment, place)
    if (hasTraces && !traces.has(shot))
      traces.set(
        shot,
        shot.map((value) => traceOf(dice, experiment, value, SAMPLES))
      )
    return (traces.get(shot)?.map((trace) => trace[place.time]) ?? shot).slice(place.channel ?? 0)
  }
  const entriesAt = (place: Place) => {
    const isInAttribute = homes.state === 'attribute'
    const folders = [
      ...wordsAt(place, within('group')),
      ...(isInAttribute ? [`run_${17 + place.state}`] : [])
    ]
    const nameOf = (stem: string) => [...folders, nameAt(stem, place, within('name'))].join('/')
    return signal
      .entriesOf(
        placesOf(axes, sizes, place).map(valuesAt),
        axes.map((axis) => sizes[axis]),
        nameOf
      )
      .map((entry) => ({
        ...entry,
        ...(hasCoordinates && { scales: axes.map((axis) => coordinates[axis].name) }),
        ...(isInAttribute && { groupAttributes: { prepared_state: place.state } })
      }))
  }
  const beside = [
    ...(hasCoordinates ? axes.map((axis) => coordinates[axis]) : []),
    ...(format === 'npy' ? [] : otherArrays(dice))
  ]
  const files = placesOf(within('file'), sizes).map((file) => ({
    name: `${nameAt('blobs', file, within('file'))}.${format}`,
    entries: [...placesOf(within('name', 'group', 'attribute'), sizes, file).flatMap(entriesAt), ...beside]
  }))
  return { files, write: CONTAINERS[format], truth: experiment.shots.flat() }
}
