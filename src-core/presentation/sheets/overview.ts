import { leadingModel } from '../../calibration/calibration'
import { DEFAULT_COMPARE } from '../../comparison/comparison'
import { ofKind, type Item } from '../../project/items'
import { HELP, INTERVAL_NOTE } from '../glossary'
import { formatInterval, formatPercentInterval, formatRate } from '../../numbers'
import type { Table } from '../sheet'

/** One row for each calibration among the items, with gains at one target and η: those of the first comparison. */
export function overviewTable(items: Item[]): Table {
  const { target, encodingError } = ofKind(items, 'comparison')[0]?.value.settings ?? DEFAULT_COMPARE
  const comparisons = ofKind(items, 'comparison').filter(
    ({ value: { settings } }) => settings.target === target && settings.encodingError === encodingError
  )
  const calibrations = ofKind(items, 'calibration')
  const isOneEach =
    new Set(calibrations.map(({ qubit }) => qubit)).size === calibrations.length &&
    new Set(calibrations.map(({ inputs }) => inputs[0])).size === 1
  const cells = calibrations.map(({ id, name, qubit, value }): [string, string | number][] => {
    const comparison = comparisons.findLast(({ inputs }) => inputs[0] === id)?.value
    const title = (isOneEach && qubit) || name
    const codes = (comparison ?? value).warnings
      .filter(({ code }) => code !== 'guessed-mapping')
      .map(({ code }) => code.replaceAll('-', ' '))
    const { soft, bestCut, thresholded } = comparison?.qubitsNeeded ?? {}
    return [
      [title, title],
      [formatPercentInterval(value.merit.assignmentFidelity), value.merit.assignmentFidelity.value],
      [leadingModel(value), leadingModel(value)],
      comparison ? [formatInterval(comparison.chernoffRatio), comparison.chernoffRatio.value] : ['—', 0],
      [
        comparison ? [soft, bestCut, thresholded].map((count) => count ?? '—').join(' / ') : '—',
        soft ?? Number.MAX_VALUE
      ],
      [codes.join(', ') || 'none', codes.length]
    ]
  })
  return {
    title: 'Qubits',
    columns: [
      { label: 'Qubit', isText: true },
      { label: 'Assignment fidelity', help: HELP.fidelity },
      { label: 'Best model', isText: true },
      { label: 'Soft gain', help: HELP.chernoffRatio },
      { label: `Qubits for ${formatRate(target)}`, help: HELP.qubitsNeeded },
      { label: 'Warnings', isText: true }
    ],
    rows: cells.map((row) => row.map(([text]) => text)),
    keys: cells.map((row) => row.map(([, key]) => key)),
    links: calibrations.map(({ id }) => id),
    note: `${INTERVAL_NOTE} Soft gain is the ratio of the Chernoff informations. Qubits are soft / best cut / thresholded${encodingError > 0 ? `, at η = ${encodingError}` : ''}.`
  }
}
