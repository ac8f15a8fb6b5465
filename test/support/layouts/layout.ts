// What the layouts share: the dimensions of an experiment, and how they turn into names.
import { times } from '../../../src-core/numerics/arrays'
import type { Dice } from './dice'
import type { Experiment, Shot } from './experiment'
import { CHANNELS, QUBIT_NAMES, STATES_IN_NAMES } from './vocabulary'
import type { Entry, Writer } from './writers'

export type Dimension = 'qubit' | 'setting' | 'state' | 'shot' | 'channel' | 'time'
export type Place = Partial<Record<Dimension, number>>

export interface Layout {
  files: { name: string; entries: Entry[] }[]
  write: Writer
  /** The shots of − and of +, for each qubit and setting. A histogram's are the centres of their bins. */
  truth: Shot[][][]
}

/** Every combination of the dimensions' indices, the last changing fastest. */
export function placesOf(dimensions: Dimension[], sizes: Place, start: Place = {}): Place[] {
  return dimensions.reduce(
    (places, dimension) =>
      places.flatMap((place) => times(sizes[dimension], (i) => ({ ...place, [dimension]: i }))),
    [start]
  )
}

export const shotAt = ({ shots }: Experiment, { qubit = 0, setting = 0, state, shot }: Place) =>
  shots[qubit][setting][state][shot]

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
  return { form, names, entriesOf }
}

export function drawWords(dice: Dice) {
  const [states, qubitName] = [dice.pick(STATES_IN_NAMES), dice.pick(QUBIT_NAMES)]
  const isStemFirst = dice.uniform() < 0.7
  const order = dice.shuffled(['qubit', 'state'] as Dimension[])
  const wordsAt = (place: Place, dimensions: Dimension[]) =>
    order
      .filter((dimension) => dimensions.includes(dimension))
      .map((dimension) => (dimension === 'state' ? states[place.state] : qubitName(place.qubit)))
  const nameAt = (stem: string, place: Place, dimensions: Dimension[]) =>
    (isStemFirst ? [stem, ...wordsAt(place, dimensions)] : [...wordsAt(place, dimensions), stem]).join('_')
  return { qubitName, wordsAt, nameAt }
}

export function homesOf(homes: Partial<Record<Dimension, string>>, sizes: Place) {
  return (...wanted: string[]) =>
    (Object.keys(homes) as Dimension[]).filter((each) => sizes[each] > 1 && wanted.includes(homes[each]))
}
