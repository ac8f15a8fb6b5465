// A simulated run, before anything is decided about its file.
import { sum, times } from '../../../src-core/numerics/arrays'
import type { Dice } from './dice'
import { placesOf, type Place } from './layout'
import { PLAIN, type Protocol } from './protocol'

export type Kind = 'real' | 'iq' | 'counts'
/** O, or I and Q. */
export type Shot = number[]

/** The shots that share every index but their own. */
export interface Cell {
  place: Place
  shots: Shot[]
}

/** The dimensions that tell cells apart. */
export const APART = ['qubit', 'setting', 'second', 'sequence', 'state', 'readout'] as const

export interface Experiment {
  kind: Kind
  sizes: Record<(typeof APART)[number] | 'shot', number>
  /** The values of each swept setting, and the numbers of sequences and readouts. */
  values: Record<'setting' | 'second' | 'sequence' | 'readout', number[]>
  /** In the order of `APART`, the last changing fastest. */
  cells: Cell[]
  /** A fresh readout of a qubit. */
  read(qubit: number, setting: number, state: number): Shot
  /** What a threshold makes of a shot. */
  assign(qubit: number, setting: number, shot: Shot): number
  noise: number
}

function readoutOf(dice: Dice, kind: Kind, scale: number, offset: number, isWhole: boolean) {
  const separation = dice.pick([1.2, 2, 3, 4, 5, 8]) * dice.between(0.9, 1.1)
  const [decay, misprepared] = [dice.pick([0, 0.03, 0.15]), dice.pick([0, 0.01, 0.05])]
  const angle = kind === 'iq' ? dice.between(0, 2 * Math.PI) : dice.pick([0, 0, Math.PI])
  const origin = times(2, () => offset + 3 * dice.normal())
  const [dark, bright] = [dice.pick([0.1, 0.8, 3]), dice.pick([4, 12, 40]) * dice.between(0.8, 1.2)]
  const centre = (level: number, gain: number): Shot =>
    kind === 'counts'
      ? [dark + level * gain * bright]
      : times(
          kind === 'iq' ? 2 : 1,
          (i) => scale * (origin[i] + level * gain * separation * Math.cos(angle - (i * Math.PI) / 2))
        )
  const read = (state: number, gain: number): Shot => {
    const actual = dice.uniform() < misprepared ? Number(state === 0) : state
    const level = actual * Math.min(1, dice.exponential() / decay)
    if (kind === 'counts') return [dice.poisson(centre(level, gain)[0])]
    const shot = centre(level, gain).map((mean) => mean + scale * dice.normal())
    return shot.map((value) => (isWhole ? Math.round(value) : Number(value.toPrecision(9))))
  }
  return { centre, read }
}

/** The chance that a readout leaves the excited state as it was. */
const SURVIVAL = 0.96

export function drawExperiment(dice: Dice, fixed: Place = {}, kinds?: Kind[], protocol: Protocol = PLAIN) {
  const kind = dice.trait('kind', kinds ?? (['real', 'iq', 'iq', 'iq', 'counts'] as Kind[]))
  const sizes = {
    qubit: fixed.qubit ?? dice.trait('qubits', [1, 1, 1, 1, 1, 1, 2, 2, 3, 4, 5, 6]),
    setting: fixed.setting ?? dice.trait('settings', [1, 1, 1, 1, 1, 1, 1, 1, 1, 4, 7]),
    second: fixed.second ?? 1,
    sequence: fixed.sequence ?? 1,
    readout: fixed.readout ?? 1,
    state: fixed.state ?? 2,
    shot: fixed.shot ?? dice.trait('shots', [150, 200, 256, 600])
  }
  const scale = kind === 'counts' ? 1 : dice.trait('scale', [1e-10, 1e-4, 0.02, 1, 300, 1e7])
  const isWhole = scale > 100 && dice.sometimes('whole', 0.5)
  const offset = dice.pick([0, 0, 10, -200])
  const readouts = times(sizes.qubit, () => readoutOf(dice, kind, scale, offset, isWhole))
  const isLabelled = sizes.state > 1
  const gain = (setting: number) =>
    sizes.setting === 1 || !isLabelled ? 1 : 0.4 + (0.8 * setting) / (sizes.setting - 1)
  const read = (qubit, setting, state, second = 0) =>
    readouts[qubit].read(state, gain(setting) * (isLabelled ? 1 + 0.1 * second : 1))
  const recordAt = (place: Place) => {
    let state = isLabelled ? place.state : Number(dice.uniform() < protocol.excitation(place))
    return times(sizes.readout, (readout) => {
      if (readout > 0 && dice.uniform() > SURVIVAL) state = 0
      return read(place.qubit, place.setting, state, place.second)
    })
  }
  const { settings } = protocol
  const experiment: Experiment = {
    kind,
    sizes,
    noise: scale,
    values: {
      setting: settings.setting?.values ?? times(sizes.setting, (i) => (5 + 5 * i) / 100),
      second: settings.second?.values,
      sequence: settings.sequence?.values,
      readout: settings.readout?.values
    },
    cells: placesOf(APART.slice(0, -1), sizes).flatMap((place) => {
      const records = times(sizes.shot, () => recordAt(place))
      return times(sizes.readout, (readout) => ({
        place: { ...place, readout },
        shots: records.map((record) => record[readout])
      }))
    }),
    read,
    assign(qubit, setting, shot) {
      const [low, high] = [0, 1].map((level) =>
        sum(readouts[qubit].centre(level, gain(setting)).map((mean, i) => (shot[i] - mean) ** 2))
      )
      return Number(high < low)
    }
  }
  return experiment
}

/** Samples whose sum, for counts, or else whose mean is the shot's value. */
export function traceOf(dice: Dice, { kind, noise }: Experiment, value: number, samples: number) {
  if (kind === 'counts') {
    const bins = times(samples, () => 0)
    for (let photon = 0; photon < value; photon++) bins[dice.below(samples)]++
    return bins
  }
  const wiggles = times(samples, () => noise * Math.sqrt(samples) * dice.normal())
  const mean = sum(wiggles) / samples
  return wiggles.map((wiggle) => value + wiggle - mean)
}
