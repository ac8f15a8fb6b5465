// Tables with a row for each shot, as pandas, QCoDeS, Qibocal, ARTIQ and hand-written scripts save them.
import { times } from '../../../src-core/numerics/arrays'
import type { Dice } from './dice'
import { drawExperiment } from './experiment'
import {
  drawSignal,
  drawWords,
  homesOf,
  placesOf,
  rolesOfGroups,
  rolesOfStates,
  shotAt,
  type Layout,
  type Place
} from './layout'
import type { Protocol } from './protocol'
import { ASSIGNED, QUBIT_COLUMNS, SETTINGS, SHOT_NUMBERS, STATE_COLUMNS, STATE_LABELS } from './vocabulary'
import { column, CONTAINERS, text, type Entry } from './writers'

/** Columns that have nothing to do with the qubit. */
export function drawBookkeeping(dice: Dice): (rows: Place[]) => Entry[] {
  const makers: [string, (place: Place, row: number) => number][] = [
    [dice.pick(SHOT_NUMBERS), dice.pick([(place) => place.shot, (_, row) => row])],
    [dice.pick(['timestamp', 'time_s', 'elapsed']), (_, row) => 1.7e9 + 0.013 * row],
    [dice.pick(['temperature', 'T_mxc', 'fridge_mK']), () => Number((12 + 0.05 * dice.normal()).toFixed(3))],
    [dice.pick(['lo_freq', 'attenuation', 'n_avg']), () => 20]
  ]
  const kept = makers.filter(([name]) => dice.sometimes(`+${name}`, 0.2))
  return (rows) => kept.map(([name, make]) => column(name, rows.map(make)))
}

export function table(dice: Dice, protocol: Protocol): Layout {
  const experiment = drawExperiment(dice, protocol.sizes, undefined, protocol)
  const { sizes, kind, values } = experiment
  const format =
    protocol.dice?.uniform() < 0.3
      ? protocol.dice.trait('format', ['xlsx', 'xlsx', 'mat', 'scipy.mat', 'nc'])
      : dice.trait('format', ['txt', 'txt', 'txt', 'txt', 'npz', 'json', 'jsonl', 'h5'])
  const qubitHome = sizes.qubit > 1 ? dice.trait('qubit', ['column', 'name', 'file']) : ''
  const homes = {
    qubit: qubitHome,
    setting: 'column',
    second: 'column',
    sequence: 'column',
    readout: sizes.readout > 1 && qubitHome !== 'name' ? dice.trait('readout', ['column', 'name']) : 'column',
    state: sizes.state > 1 ? dice.trait('state', ['column', 'column', 'column', 'name', 'file']) : '',
    shot: 'rows'
  }
  const within = homesOf(homes, sizes)
  const takesComplex = !['json', 'jsonl', 'xlsx', 'nc'].includes(format)
  const signal = drawSignal(dice, experiment, [
    'apart',
    'apart',
    'apart',
    'polar',
    takesComplex ? 'complex' : 'apart'
  ])
  const { qubitName, nameAt } = drawWords(dice, protocol)
  const labels = dice.pick(STATE_LABELS)
  const qubitLabel = dice.pick([qubitName, Number])
  const keys = {
    state: [dice.pick(STATE_COLUMNS), (place) => labels[place.state]],
    qubit: [dice.pick(QUBIT_COLUMNS), (place) => qubitLabel(place.qubit)],
    setting: [dice.pick(SETTINGS), (place) => values.setting[place.setting]]
  }
  const hasUnits = protocol.dice?.sometimes('units', 0.5)
  for (const [key, { name, unit, values }] of Object.entries(protocol.settings))
    keys[key] = [name, (place) => values[place[key]], hasUnits ? unit : '']
  const bookkeeping = drawBookkeeping(dice)
  const assigned = dice.sometimes('+assigned', 0.15) && dice.pick(ASSIGNED)
  const herald = dice.sometimes('+herald', 0.1) && dice.pick(['pre', 'herald', 'presel'])
  const hasMagnitude = kind === 'iq' && signal.form === 'apart' && dice.sometimes('+magnitude', 0.12)
  const order = dice.shuffled(within('column', 'rows'))
  const isShuffled = sizes.readout === 1 && dice.sometimes('shuffled', 0.15)
  const areKeysFirst = dice.uniform() < 0.6

  const signalsAt = (group: Place, rows: Place[]) => {
    const nameOf = (stem: string) => nameAt(stem, group, within('name'))
    const places = rows.map((row) => ({ qubit: 0, setting: 0, ...row, ...group }))
    const shots = places.map((place) => shotAt(experiment, place))
    const derived = (stem: string, make) => column(nameOf(stem), places.map(make))
    const heralds = () => places.map(({ qubit, setting }) => experiment.read(qubit, setting, 0))
    return [
      ...(herald ? signal.entriesOf(heralds(), [rows.length], (stem) => nameOf(`${stem}_${herald}`)) : []),
      ...signal.entriesOf(shots, [rows.length], nameOf),
      ...(hasMagnitude ? [derived('mag', (_, row) => Math.hypot(...shots[row]))] : []),
      ...(assigned
        ? [derived(assigned, (at, row) => experiment.assign(at.qubit, at.setting, shots[row]))]
        : [])
    ]
  }
  const files = placesOf(within('file'), sizes).map((file) => {
    const inOrder = placesOf(order, sizes, file)
    const rows = isShuffled ? dice.shuffled(inOrder) : inOrder
    const labelling = within('column').map((key) => ({
      ...column(keys[key][0], rows.map(keys[key][1])),
      unit: keys[key][2]
    }))
    const signals = placesOf(within('name'), sizes).flatMap((group) => signalsAt(group, rows))
    return {
      name: `${nameAt(sizes.state > 1 ? 'ssro' : 'run', file, within('file'))}.${format}`,
      state: file.state,
      entries: [
        ...bookkeeping(rows),
        ...(areKeysFirst ? [...labelling, ...signals] : [...signals, ...labelling])
      ]
    }
  })
  const write = CONTAINERS[format] ?? text(dice)
  const spelled = (name: string) => (dice.traits.includes('dialect=savetxt') ? name.replace(' ', '_') : name)
  const fields = {
    qubit: 'qubit',
    setting: 'by',
    second: 'secondBy',
    sequence: 'sequence',
    readout: 'readout'
  }
  const roles: Layout['roles'] = {
    ...(!['txt', 'xlsx'].includes(format) && { arrays: files[0].entries.map(({ name }) => name) }),
    content: 'shots',
    ...signal.roles,
    ...rolesOfGroups(within('name'), sizes, (group) =>
      signal.columnsOf((stem) => nameAt(stem, group, within('name')))
    ),
    ...Object.fromEntries(
      within('column').flatMap((key) => (fields[key] ? [[fields[key], keys[key][0]]] : []))
    ),
    ...(homes.qubit === 'file' && { qubit: 'file' }),
    ...(homes.state === 'column' && rolesOfStates(spelled(keys.state[0] as string), labels)),
    ...(sizes.state === 1 && { labels: 'none' })
  }
  const qubits = times(sizes.qubit, (qubit) =>
    String((homes.qubit === 'column' ? qubitLabel : qubitName)(qubit))
  )
  return { files, write, truth: experiment, qubits, namesAxes: true, roles }
}

/** Qubits that are prepared and read together, under labels such as 01 or ge. */
export function bitStrings(dice: Dice): Layout {
  const qubits = dice.trait('qubits', [2, 2, 3])
  const experiment = drawExperiment(dice, { qubit: qubits, setting: 1, shot: 400 })
  const signal = drawSignal(dice, experiment, ['apart', 'apart', 'complex'])
  const { qubitName, nameAt } = drawWords(dice)
  const letters = dice.trait('letters', ['01', '01', 'ge'])
  const isReversed = dice.sometimes('little-endian', 0.5)
  const prepared = times(2 ** qubits, (word) => times(qubits, (qubit) => (word >> qubit) & 1))
  const rows = prepared.flatMap((states) => times(800 / prepared.length, () => states))
  const signals = times(qubits, (qubit) => {
    const left = experiment.cells.slice(2 * qubit, 2 * qubit + 2).map(({ shots }) => [...shots])
    const shots = rows.map((states) => left[states[qubit]].shift())
    return signal.entriesOf(shots, [rows.length], (stem) => nameAt(stem, { qubit }, ['qubit']))
  })
  const words = rows.map((states) =>
    (isReversed ? states.toReversed() : states).map((bit) => letters[bit]).join('')
  )
  const format = dice.trait('format', ['txt', 'txt', 'npz', 'h5'])
  const entries = [column(dice.pick(['state', 'prepared', 'bitstring']), words), ...signals.flat()]
  return {
    files: [{ name: `joint.${format}`, entries }],
    write: CONTAINERS[format] ?? text(dice),
    truth: experiment,
    qubits: times(qubits, qubitName),
    namesAxes: true,
    roles: {
      ...(format !== 'txt' && { arrays: entries.map(({ name }) => name) }),
      signal: times(qubits, (qubit) => signal.columnsOf((stem) => nameAt(stem, { qubit }, ['qubit']))),
      content: 'shots',
      stateColumn: entries[0].name,
      qubitValues: times(qubits, (qubit) => {
        const wordsOf = (state: number) => [...new Set(words.filter((_, row) => rows[row][qubit] === state))]
        return { minus: wordsOf(0), plus: wordsOf(1), third: [] }
      })
    }
  }
}
