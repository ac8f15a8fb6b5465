import { DOUBT } from '../../doubts'
import { plural } from '../../numbers'
import type { Presentation } from '../analysis'
import type { Tuning } from './result'
import { tuningSheet } from './sheet'
import { settingText } from './tasks'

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
  methods: () => [
    'Readout settings were ranked by held-out single-shot error and by Chernoff information, allowing for multiple comparisons with the best.'
  ],

  summarised({ value: tuning, inputs }, { warnings }, parts) {
    const sweepOf = (qubit: string | null | undefined): object => {
      const {
        setting,
        best = null,
        asGood,
        points = []
      } = tuning.qubits.find((each) => each.qubit === qubit) ?? {}
      const printed = parts
        .filter(({ point }) => point?.qubit === qubit)
        .map(({ point, items, json }) => ({
          key: point?.key,
          chernoffInformation: points.find(({ input }) => inputs[input] === items[0]?.id)
            ?.chernoffInformation,
          ...json
        }))
      return { setting, best, asGood, points: printed }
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
