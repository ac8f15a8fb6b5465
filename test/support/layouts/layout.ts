// What the layouts share: the dimensions of an experiment, and how they turn into names.
import type { MappingChoices } from '../../../src-core/importing/mapping'
import { times } from '../../../src-core/numerics/arrays'
import type { Dice } from './dice'
import type { Experiment, Shot } from './experiment'
import type { Protocol } from './protocol'
import { CHANNELS, QUBIT_NAMES, READOUTS_IN_NAMES, STATES_IN_NAMES } from './vocabulary'
import type { Entry, Writer } from './writers'

export type Dimension = keyof Experiment['sizes'] | 'channel' | 'time'
export type Place = Partial<Record<Dimension, number>>

export interface Layout {
  /** With a `state` where the file holds only one. */
  files: { name: string; entries: Entry[]; state?: number }[]
  write: Writer
  /** A histogram's shots are the centres of their bins. */
  truth: Pick<Experiment, 'sizes' | 'values' | 'cells'>
  /** What each qubit is called, where the files say. */
  qubits?: string[]
  /** Every axis but that of the shots has a name: of a column, a dimension, an array or a file. */
  namesAxes: boolean
  /** What a user who knows the files would set. */
  roles: MappingChoices
}

/** Every combination of the dimensions' indices, the last changing fastest. */
export function placesOf(dimensions: Dimension[], sizes: Place, start: Place = {}): Place[] {
  return dimensions.reduce(
    (places, dimension) =>
      places.flatMap((place) => times(sizes[dimension], (i) => ({ ...place, [dimension]: i }))),
    [start]
  )
}

export function shotAt({ cells, sizes }: Experiment, place: Place) {
  const { qubit = 0, setting = 0, second = 0, sequence = 0, state = 0, readout = 0, shot } = place
  const point = ((qubit * sizes.setting + setting) * sizes.second + second) * sizes.sequence + sequence
  return cells[(point * sizes.state + state) * sizes.readout + readout].shots[shot]
}

/** How I and Q are stored: apart, as one complex number, or as magnitude and phase. */
export function drawSignal(dice: Dice, { kind }: Experiment, forms: string[]) {
  const form = kind === 'iq' ? dice.trait('form', forms) : 'apart'
  const names = dice.trait('signal', CHANNELS[{ polar: 'polar', apart: kind }[form] ?? 'whole'] as string[][])
  const turn = dice.pick([1, 180 / Math.PI])
  const stored = (shot: Shot) =>
    form === 'polar' ? [Math.hypot(...shot), turn * Math.atan2(shot[1], shot[0])] : shot
  const entriesOf = (shots: Shot[], shape: number[], nameOf: (stem: string) => string): Entry[] =>
    names.map((stem, channel) => ({
      name: nameOf(stem),
      shape,
      values: shots.map((shot) => stored(shot)[channel]),
      ...(form === 'complex' && { imaginary: shots.map((shot) => shot[1]) })
    }))
  /** The signal's columns, as Softshot lists them. */
  const columnsOf = (nameOf: (stem: string) => string) =>
    names.map(nameOf).flatMap((name) => {
      if (form === 'complex') return [`${name}.re`, `${name}.im`]
      return form === 'axis' ? [`${name}[0]`, `${name}[1]`] : [name]
    })
  const roles: MappingChoices = form === 'polar' ? { polar: turn === 1 ? 'rad' : 'deg' } : {}
  return { form, names, entriesOf, columnsOf, roles }
}

export function drawWords(dice: Dice, protocol?: Protocol) {
  const [states, qubitName] = [dice.pick(STATES_IN_NAMES), dice.pick(QUBIT_NAMES)]
  const isStemFirst = dice.uniform() < 0.7
  const order = dice.shuffled(['qubit', 'state'] as Dimension[])
  const readout = protocol?.dice?.pick(READOUTS_IN_NAMES)
  const words = {
    state: (i: number) => states[i],
    qubit: qubitName,
    readout: (i: number) => `${readout}${protocol.settings.readout.values[i]}`
  }
  const wordsAt = (place: Place, dimensions: Dimension[]) =>
    [...order, 'readout' as const]
      .filter((dimension) => dimensions.includes(dimension))
      .map((dimension) => words[dimension](place[dimension]))
  const nameAt = (stem: string, place: Place, dimensions: Dimension[]) =>
    (isStemFirst ? [stem, ...wordsAt(place, dimensions)] : [...wordsAt(place, dimensions), stem]).join('_')
  return { qubitName, wordsAt, nameAt }
}

/** The roles of signals that have columns or arrays of their own for some dimensions. */
export function rolesOfGroups(
  dimensions: Dimension[],
  sizes: Place,
  columnsAt: (place: Place) => string[]
): MappingChoices {
  const others = dimensions.filter((dimension) => dimension !== 'state')
  const groupsOf = (start: Place) => placesOf(others, sizes, start).map(columnsAt)
  return {
    ...(dimensions.includes('state')
      ? { labels: 'columns', stateColumns: { minus: groupsOf({ state: 0 }), plus: groupsOf({ state: 1 }) } }
      : { signal: groupsOf({}) }),
    ...(others.length > 0 && { groupsAre: others[0] as 'qubit' | 'readout' })
  }
}

export function homesOf(homes: Partial<Record<Dimension, string>>, sizes: Place) {
  return (...wanted: string[]) =>
    (Object.keys(homes) as Dimension[]).filter((each) => sizes[each] > 1 && wanted.includes(homes[each]))
}

export function rolesOfStates(stateColumn: string, [minus, plus]: (string | number)[]): MappingChoices {
  return { labels: 'column', stateColumn, stateValues: { minus: [String(minus)], plus: [String(plus)] } }
}
