import { DOUBT } from '../../doubts'
import { plural } from '../../numbers'
import type { Presentation } from '../analysis'
import type { Tuning } from './result'
import { tuningSheet } from './sheet'
import { settingText } from './points'

/** The points of a sweep have too many warnings to speak. These concern its data, and the others are spoken for the best points only. */
const OF_THE_DATA = [
  DOUBT,
  'unusable-qubit',
  'guessed-mapping',
  'skipped-rows',
  'idle-option',
  'converted-unit'
]

export const presentation: Presentation<Tuning> = {
  sheet: tuningSheet,
  glance: ({ qubits }) => ({
    figure:
      qubits.length > 2
        ? plural(qubits.length, 'qubit')
        : qubits.map((each) => (each.best ? settingText(each, each.best.thresholded) : 'none')).join(', ')
  }),
  methods(results) {
    const sweeps = results.flatMap(({ qubits }) => qubits)
    return [
      'Readout settings were ranked by held-out single-shot error and by Chernoff information, allowing for multiple comparisons with the best.',
      sweeps.some(({ levels }) => levels === 3) &&
        'With three levels, the error was their mean, and the information that of the pair which was hardest to tell apart.',
      sweeps.some(({ chosenByFit }) => chosenByFit) &&
        'Among settings that the counts could not tell apart, the one whose fitted peaks overlapped least was taken, unless it had more errors or flips.'
    ]
  },

  summarised({ value: tuning, inputs }, { warnings }, parts) {
    const sweepOf = (qubit: string | null | undefined): object => {
      const {
        setting,
        settings,
        levels,
        best = null,
        asGood,
        points = []
      } = tuning.qubits.find((each) => each.qubit === qubit) ?? {}
      const printed = parts
        .filter(({ point }) => point?.qubit === qubit)
        .map(({ point, items, json }) => {
          const ranked = points.find(({ input }) => inputs[input] === items[0]?.id)
          return {
            key: point?.key,
            values: point?.values && Object.fromEntries(point.values.map(({ name, key }) => [name, key])),
            chernoffInformation: ranked?.chernoffInformation,
            threeLevels: ranked?.threeLevels,
            ...json
          }
        })
      return { setting, settings, rankedLevels: levels, best, asGood, points: printed }
    }
    const qubits = [...new Set(parts.map(({ point }) => point?.qubit))]
    const own = tuning.warnings.filter(({ code }) => !OF_THE_DATA.includes(code))
    return {
      json: {
        ...(qubits.length > 1
          ? { qubits: qubits.map((qubit) => ({ qubit, ...sweepOf(qubit) })) }
          : sweepOf(qubits[0])),
        warnings: [...warnings, ...own.filter(({ code }) => code === 'best-at-edge')]
      },
      spoken: [...warnings.filter(({ code }) => OF_THE_DATA.includes(code)), ...own]
    }
  }
}
