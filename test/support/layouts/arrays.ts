// Arrays of several axes, as xarray, Qiskit, QICK, Labber and NumPy or MATLAB scripts save them.
import { times } from '../../../src-core/numerics/arrays'
import type { Dice } from './dice'
import { drawExperiment, traceOf } from './experiment'
import {
  drawSignal,
  drawWords,
  homesOf,
  placesOf,
  rolesOfGroups,
  shotAt,
  type Dimension,
  type Layout,
  type Place
} from './layout'
import type { Protocol } from './protocol'
import { DIMENSIONS, SETTINGS, SHOT_NUMBERS } from './vocabulary'
import { column, CONTAINERS, type Entry } from './writers'

const SAMPLES = 24
const ROLE_OF = { setting: 'sweep', second: 'sweep', channel: 'iq' }

function otherArrays(dice: Dice): Entry[] {
  const noise = (length: number) => times(length, () => dice.normal())
  return [
    column('weights', noise(dice.pick([60, 1500]))),
    column('config/frequencies', [5.1e9, 7.2e9, 6.4e9]),
    { name: 'confusion', shape: [2, 2], values: [0.97, 0.03, 0.06, 0.94] },
    column('threshold', [0.3])
  ].filter(({ name }) => dice.sometimes(`+${name}`, 0.15))
}

export function arrays(dice: Dice, protocol: Protocol): Layout {
  const further = protocol.dice
  const hasTraces = protocol.name === 'calibration' && dice.sometimes('traces', 0.12)
  const experiment = drawExperiment(
    dice,
    hasTraces ? { setting: 1, shot: 200, qubit: dice.pick([1, 1, 1, 3]) } : protocol.sizes,
    undefined,
    protocol
  )
  const format =
    further?.uniform() < 0.4
      ? further.trait('format', ['nc', 'nc', 'nc', 'mat', 'scipy.mat'])
      : dice.trait('format', ['npy', 'npz', 'npz', 'json', 'h5', 'h5', 'h5'])
  const named = { npy: [], npz: ['name', 'name'], nc: ['name'] }[format] ?? ['name', 'group']
  const forms = { npy: ['axis', 'complex'], json: ['axis', 'apart'], nc: ['axis', 'apart', 'apart'] }[
    format
  ] ?? ['axis', 'apart', 'apart', 'complex']
  const signal = drawSignal(dice, experiment, forms)
  const sizes = {
    ...experiment.sizes,
    channel: signal.form === 'axis' ? 2 : 1,
    time: hasTraces ? SAMPLES : 1
  }
  const homes = {
    qubit: sizes.qubit > 1 ? dice.trait('qubit', ['axis', 'axis', 'file', ...named]) : '',
    sequence: 'axis',
    second: 'axis',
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
    readout: 'axis',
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
    setting: column(dice.pick(SETTINGS), experiment.values.setting),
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
  for (const [key, { name, unit, values }] of Object.entries(protocol.settings))
    coordinates[key] = { ...column(name, values), unit }
  for (const [key, names] of Object.entries(further ? DIMENSIONS : {}))
    coordinates[key].name = further.pick(names.filter((name) => !signal.names.includes(name)))
  const hasDimensions =
    format === 'nc' || (format === 'h5' && (hasCoordinates || !!further?.sometimes('labels', 0.5)))
  // plottr repeats each setting for every shot.
  const isPlottr =
    format === 'h5' &&
    hasCoordinates &&
    !hasTraces &&
    within('group', 'attribute').length === 0 &&
    axes.every((axis) => typeof coordinates[axis].values[0] === 'number') &&
    further?.sometimes('plottr', 0.6)
  // Digitisers and sequencers interleave I and Q, or the states, along the axis before.
  const isMerged =
    !hasDimensions &&
    !hasCoordinates &&
    ['qubit,channel', 'setting,state'].includes(String(axes.slice(-2))) &&
    further?.sometimes('merged', 0.4)
  const stored: Dimension[][] = isMerged
    ? [...axes.slice(0, -2).map((axis) => [axis]), axes.slice(-2)]
    : axes.map((axis) => [axis])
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
  const isInAttribute = homes.state === 'attribute' && sizes.state > 1
  const namerAt = (place: Place) => {
    const folders = [
      ...wordsAt(place, within('group')),
      ...(isInAttribute ? [`run_${17 + place.state}`] : [])
    ]
    return (stem: string) => [...folders, nameAt(stem, place, within('name'))].join('/')
  }
  const entriesAt = (place: Place) =>
    signal
      .entriesOf(
        placesOf(axes, sizes, place).map(valuesAt),
        stored.map((own) => own.reduce((length, axis) => length * sizes[axis], 1)),
        namerAt(place)
      )
      .map((entry) => ({
        ...entry,
        ...(hasCoordinates && { [isPlottr ? 'axes' : 'scales']: axes.map((axis) => coordinates[axis].name) }),
        ...(hasDimensions && { dimensions: axes.map((axis) => coordinates[axis].name) }),
        ...(isInAttribute && { groupAttributes: { prepared_state: place.state } })
      }))
  const coordinateOf = (axis: Dimension) => ({
    ...coordinates[axis],
    ...(isPlottr && {
      shape: axes.map((each) => sizes[each]),
      values: placesOf(axes, sizes).map((place) => coordinates[axis].values[place[axis]])
    }),
    ...(format === 'nc' && { dimensions: [coordinates[axis].name] })
  })
  const beside = [
    ...(hasCoordinates ? axes.map(coordinateOf) : []),
    ...(format === 'npy' ? [] : otherArrays(dice))
  ]
  const apart = within('name', 'group', 'attribute')
  const files = placesOf(within('file'), sizes).map((file) => ({
    name: `${nameAt('blobs', file, within('file'))}.${format}`,
    state: file.state,
    entries: [...placesOf(apart, sizes, file).flatMap(entriesAt), ...beside]
  }))
  const signals = placesOf(apart, sizes).flatMap((place) => signal.names.map(namerAt(place)))
  return {
    files,
    write: CONTAINERS[format],
    truth: hasCoordinates ? experiment : { ...experiment, values: {} as typeof experiment.values },
    qubits: homes.qubit !== 'axis' || hasCoordinates ? times(sizes.qubit, qubitName) : undefined,
    namesAxes: hasDimensions || axes.length === 1,
    roles: {
      ...(format !== 'npy' && {
        arrays: [...signals, ...(hasCoordinates ? axes.map((axis) => coordinates[axis].name) : [])]
      }),
      axes: stored.map((own) => own.map((axis) => ROLE_OF[axis] ?? axis).join('*')),
      ...(homes.qubit === 'file' && { qubit: 'file' }),
      ...(sizes.state === 1 && { labels: 'none' }),
      ...(signals.length > 1 &&
        !isMerged &&
        rolesOfGroups(apart, sizes, (place) => signal.columnsOf(namerAt(place))))
    }
  }
}
