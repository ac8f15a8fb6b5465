// What a lab measured besides a plain calibration, what it calls the axes, and which further format it saves in.
import { times } from '../../../src-core/numerics/arrays'
import type { Dice } from './dice'
import type { Place } from './layout'
import { CURVE_SETTINGS, DEPTHS, READOUT_SETTINGS, READOUTS, SECOND_SETTINGS, SEQUENCES } from './vocabulary'

export interface Setting {
  name: string
  unit: string
  values: number[]
}

export interface Protocol {
  name: string
  /** What is left out is drawn as for a plain calibration. A `state` of 1 means that the shots have no labels. */
  sizes: Place
  settings: Partial<Record<'setting' | 'second' | 'sequence' | 'readout', Setting>>
  /** For shots without labels: the probability of the excited state. */
  excitation?(place: Place): number
  /** The dice of all that a plain calibration leaves out. Without them, a layout keeps to its plain forms. */
  dice?: Dice
}

export const PLAIN: Protocol = { name: 'calibration', sizes: {}, settings: {} }

/** Long sweeps are rare and have few shots, so that thousands of files take minutes. */
const POINTS = [20, 20, 21, 21, 25, 31, 40, 41, 50, 51, 51, 64, 100, 101, 101, 201, 256, 501, 1001, 5000]
const SHOTS_IN_ALL = 5000

function shotsFor(dice: Dice, groups: number, fewest: number) {
  const affordable = [10, 16, 20, 32, 50, 64, 100, 128, 200, 256, 500].filter(
    (shots) => shots >= fewest && shots * groups <= SHOTS_IN_ALL
  )
  return affordable.length > 0 ? dice.pick(affordable.slice(-3)) : fewest
}

function swept(dice: Dice, choices: typeof CURVE_SETTINGS, points: number): Setting {
  const [name, unit, first, step] = dice.pick(choices)
  return { name, unit, values: times(points, (i) => Number((first + i * step).toPrecision(12))) }
}

function numbered(dice: Dice, names: string[], count: number): Setting {
  const first = dice.pick([0, 0, 1])
  return { name: dice.pick(names), unit: '', values: times(count, (i) => first + i) }
}

const qubitsFor = (dice: Dice, points: number) =>
  points > 1000 ? dice.pick([1, 1, 2]) : dice.pick([1, 1, 2, 3, 5])

const PROTOCOLS: Record<string, (dice: Dice) => Omit<Protocol, 'name'>> = {
  calibration: () => PLAIN,

  /** T₁, Rabi, Ramsey or spectroscopy. */
  curve(dice) {
    const points = dice.pick(POINTS)
    const qubit = qubitsFor(dice, points)
    const [rate, turns] = [dice.between(1, 4), dice.between(1, 6)]
    const shape = dice.pick([
      (x: number) => Math.exp(-rate * x),
      (x: number) => 0.5 - 0.5 * Math.cos(2 * Math.PI * turns * x) * Math.exp(-x),
      (x: number) => 0.5 / (1 + ((x - 0.5) * 5 * rate) ** 2)
    ])
    return {
      sizes: { qubit, setting: points, state: 1, shot: shotsFor(dice, qubit * points, 10) },
      settings: { setting: swept(dice, CURVE_SETTINGS, points) },
      excitation: (place) => shape(((1 + 0.1 * place.qubit) * place.setting) / points)
    }
  },

  /** Rabi oscillations against a detuning. */
  chevron(dice) {
    const [setting, second, qubit] = [
      dice.pick([10, 21, 31, 50]),
      dice.pick([3, 5, 11, 20]),
      dice.pick([1, 1, 2])
    ]
    return {
      sizes: { qubit, setting, second, state: 1, shot: shotsFor(dice, qubit * setting * second, 10) },
      settings: {
        setting: swept(dice, CURVE_SETTINGS, setting),
        second: swept(dice, SECOND_SETTINGS, second)
      },
      excitation(place) {
        const squared = 1 + (4 * (place.second / second - 0.5)) ** 2
        return Math.sin((8 * Math.sqrt(squared) * place.setting) / setting) ** 2 / squared
      }
    }
  },

  /** Both states at each value of a readout setting. */
  tuning(dice) {
    const [setting, qubit] = [dice.pick([20, 21, 31, 51, 101]), dice.pick([1, 1, 2, 3])]
    return {
      sizes: { qubit, setting, shot: shotsFor(dice, 2 * qubit * setting, 32) },
      settings: { setting: swept(dice, READOUT_SETTINGS, setting) }
    }
  },

  twoSettings(dice) {
    const [setting, second, qubit] = [dice.pick([5, 7, 11]), dice.pick([4, 5, 6]), dice.pick([1, 1, 2])]
    return {
      sizes: { qubit, setting, second, shot: shotsFor(dice, 2 * qubit * setting * second, 32) },
      settings: {
        setting: swept(dice, READOUT_SETTINGS, setting),
        second: swept(dice, SECOND_SETTINGS, second)
      }
    }
  },

  repeatedReadouts(dice) {
    const [readout, state, qubit] = [
      dice.pick([2, 3, 5, 10, 20]),
      dice.pick([2, 2, 1]),
      dice.pick([1, 1, 1, 3])
    ]
    return {
      sizes: { qubit, setting: 1, state, readout, shot: shotsFor(dice, qubit * state * readout, 50) },
      settings: { readout: numbered(dice, READOUTS, readout) },
      excitation: () => 0.5
    }
  },

  benchmarking(dice) {
    const [setting, sequence, qubit] = [
      dice.pick([6, 8, 10]),
      dice.pick([5, 10, 20, 30]),
      dice.pick([1, 1, 2])
    ]
    const depths = times(setting, dice.pick([(i: number) => 2 ** i, (i: number) => 1 + 40 * i]))
    const errors = times(sequence, () => dice.between(0.003, 0.008))
    return {
      sizes: { qubit, setting, sequence, state: 1, shot: shotsFor(dice, qubit * setting * sequence, 16) },
      settings: {
        setting: { name: dice.pick(DEPTHS), unit: '', values: depths },
        sequence: numbered(dice, SEQUENCES, sequence)
      },
      excitation: (place) => 0.5 - 0.5 * (1 - errors[place.sequence]) ** depths[place.setting]
    }
  }
}
const SHARES = {
  calibration: 7,
  curve: 5,
  chevron: 1,
  tuning: 1,
  twoSettings: 2,
  repeatedReadouts: 2,
  benchmarking: 2
}

export function drawProtocol(dice: Dice): Protocol {
  const name = dice.weighted(SHARES)
  return { ...PROTOCOLS[name](dice), name, dice }
}
