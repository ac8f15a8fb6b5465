import { withDoubts } from '../../doubts'
import { formatInterval, formatPercentInterval, formatRoughPercent, plural } from '../../numbers'
import { inPercent } from '../../presentation/figure'
import { HELP, INTERVAL_NOTE } from '../../presentation/glossary'
import { details, present, type Sheet, type Table } from '../../presentation/sheet'
import { STATE_SIGN, type Interval } from '../../values'
import { angleText, thresholdText } from '../calibrate/cut-text'
import { historyFigures } from './figures'
import type { Change, History, QubitHistory, Step } from './result'

/** A headline names no more qubits than this. */
const MOST_NAMED = 6

const PREVIOUS_CUT = {
  label: 'With the previous cut',
  help: "The error of the run before's angle and threshold on this run's shots."
}

const nameOf = ({ qubit }: QubitHistory): string => qubit ?? 'the qubit'
const lastOf = ({ steps }: QubitHistory): Step => steps[steps.length - 1]
const percentOrDash = (share: Interval | null): string => (share ? formatPercentInterval(share) : '—')

function causeText({ cause, state }: Change): string {
  return cause === 'other' ? 'cause unknown' : state ? `${cause} of ${STATE_SIGN[state]}` : cause
}

function causesText(changes: Change[]): string {
  return [...new Set(changes.map(causeText))].join(', ')
}

function sizeText({ cause, size }: Change): string {
  if (cause === 'rotation') return formatInterval(size, ' rad')
  if (cause === 'decay') return `${formatInterval(size)} in integration time over T₁`
  if (cause === 'offset') return `${formatPercentInterval(size)} of the peaks' distance`
  if (cause === 'gain' || cause === 'separation') return formatPercentInterval(size)
  return `${formatInterval(inPercent(size))} points${cause === 'other' ? ' of error' : ''}`
}

/** What differs from the first run, though no single step showed it. */
function slowChanges({ steps, sinceFirst }: QubitHistory): Change[] {
  return sinceFirst.filter(
    ({ cause }) => !steps.some(({ changes }) => changes.some((each) => each.cause === cause))
  )
}

export function hasChanged({ steps, sinceFirst }: QubitHistory): boolean {
  return sinceFirst.length > 0 || steps.some(({ changed }) => changed)
}

function listed(qubits: QubitHistory[], detail: (qubit: QubitHistory) => string): string {
  const named = qubits.slice(0, MOST_NAMED).map((each) => `${nameOf(each)} (${detail(each)})`)
  return present([...named, qubits.length > MOST_NAMED && `${qubits.length - MOST_NAMED} more`]).join(', ')
}

function verdict({ runs, qubits }: History): string {
  const followed = qubits.filter(({ steps }) => steps.length > 1)
  if (followed.length === 0) return 'No qubit has two usable runs, so there is nothing to compare.'
  const latest = followed.filter((each) => lastOf(each).run === runs.length - 1)
  const absent = qubits.filter((each) => !latest.includes(each))
  const changed = latest.filter((each) => lastOf(each).changed)
  const stale = changed.filter((each) => lastOf(each).needsNewCut)
  const earlier = followed.filter(
    (each) => !changed.includes(each) && each.steps.some((step) => step.changed)
  )
  const drifting = followed.filter((each) => slowChanges(each).length > 0)
  const errors = (each: QubitHistory): string => {
    const { error, errorWithPreviousCut } = lastOf(each)
    const [old, own] = [errorWithPreviousCut ?? error, error].map(({ value }) => formatRoughPercent(value))
    return `${old} wrong with the previous cut, ${own} with its own`
  }
  return present([
    !followed.some(hasChanged)
      ? `Over ${plural(runs.length, 'run')}, no readout changed by more than chance.`
      : changed.length > 0
        ? `Changed in the latest run: ${listed(changed, (each) => causesText(lastOf(each).changes))}.`
        : 'No readout changed in the latest run.',
    stale.length > 0
      ? `Update the cut of ${listed(stale, errors)}.`
      : latest.every((each) => lastOf(each).errorWithPreviousCut)
        ? 'The cuts of the run before still hold.'
        : 'Cuts on traces are not compared.',
    earlier.length > 0 &&
      `Changed earlier: ${listed(earlier, ({ steps }) => causesText(steps.flatMap(({ changes }) => changes)))}.`,
    drifting.length > 0 &&
      `Drifted since the first run: ${listed(drifting, (each) => causesText(slowChanges(each)))}.`,
    absent.length > 0 &&
      `Not compared in the latest run: ${listed(absent, ({ steps }) => (steps.length > 1 ? 'missing' : 'one run only'))}.`
  ]).join(' ')
}

function stepsTable(title: string, rows: [QubitHistory, Step][], { qubits }: History, byRun: boolean): Table {
  const [isNamed, hasAngle] = [qubits.some(({ qubit }) => qubit), qubits.some((each) => each.hasAngle)]
  const isModelled = ({ errorWithPreviousCut, isCounted }: Step): boolean =>
    errorWithPreviousCut !== null && !isCounted
  const cells = rows.map(([qubit, step]) => {
    const { error, errorWithPreviousCut: old, changes } = step
    const change = step === qubit.steps[0] ? '—' : causesText(changes) || 'none'
    return present<[string, string | number]>([
      isNamed && [nameOf(qubit), nameOf(qubit)],
      byRun && [step.name, step.run],
      [change, changes.length],
      [step.needsNewCut ? 'update' : old ? 'keep' : '—', Number(step.needsNewCut)],
      [percentOrDash(old) + (isModelled(step) ? '*' : ''), old?.value ?? 0],
      [formatPercentInterval(error), error.value],
      hasAngle && [qubit.hasAngle ? angleText(step.angle) : '—', step.angle],
      [thresholdText(step.threshold, step.plusAbove, qubit.unit), step.threshold]
    ])
  })
  return {
    title,
    columns: present<Table['columns'][number]>([
      isNamed && { label: 'Qubit', isText: true },
      byRun && { label: 'Run', isText: true },
      { label: 'Change', isText: true, help: 'What differs from the run before by more than chance.' },
      {
        label: 'Cut',
        isText: true,
        help: 'Update: the readout changed, and the previous cut is significantly worse.'
      },
      PREVIOUS_CUT,
      { label: 'With its own', help: HELP.singleShotError },
      hasAngle && { label: 'Angle (rad)', help: HELP.angle },
      { label: 'Reads + if', help: HELP.threshold }
    ]),
    rows: cells.map((row) => row.map(([text]) => text)),
    keys: cells.map((row) => row.map(([, key]) => key)),
    note: `${INTERVAL_NOTE}${rows.some(([, step]) => isModelled(step)) ? " * From the run's fitted densities, and not counted on its shots." : ''}`
  }
}

function changesTable({ qubits }: History): Table | null {
  const rows = qubits.flatMap((qubit) => {
    const row = (when: string, change: Change): string[] => [
      nameOf(qubit),
      when,
      causeText(change),
      sizeText(change)
    ]
    return [
      ...qubit.steps.flatMap(({ name, changes }) => changes.map((change) => row(name, change))),
      ...slowChanges(qubit).map((change) => row('since the first', change))
    ]
  })
  const columns = ['Qubit', 'Run', 'Cause', 'By'].map((label) => ({ label, isText: true }))
  return rows.length > 0 ? { title: 'Changes', columns, rows, note: INTERVAL_NOTE } : null
}

export function historySheet(history: History): Sheet {
  const { runs, qubits, warnings } = history
  const rows = qubits.flatMap((qubit) => qubit.steps.map((step): [QubitHistory, Step] => [qubit, step]))
  const latest = rows.filter(([, { run }]) => run === runs.length - 1)
  const title = `Latest run: ${runs[runs.length - 1].name}`
  return {
    headline: withDoubts(verdict(history), warnings),
    warnings,
    facts: [],
    figures: historyFigures(history, hasChanged),
    tables: present([{ ...stepsTable(title, latest, history, false), isFirst: true }, changesTable(history)]),
    details: details('Every run', { tables: [stepsTable('Every run', rows, history, true)] })
  }
}
