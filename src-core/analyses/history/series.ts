import type { Calibration } from '../../calibration/calibration'
import { dayOf } from '../../dates'
import { minBy } from '../../numerics/arrays'
import type { Sample } from '../../shots/sample'
import type { Pair } from '../../values'
import type { History, Skipped } from './result'
import { snapshotOf } from './snapshot'
import type { Series } from './tasks'

export interface Member {
  qubit: string | null
  calibration: Calibration
  samples?: Pair<Sample>
}

/** The calibrations of one time. */
export interface Run {
  name: string
  date: string | null
  members: Member[]
}

function inOrder(runs: Run[]): Run[] {
  const dayOfRun = ({ date }: Run): number => dayOf(date ?? '')
  return runs.map(dayOfRun).some(Number.isNaN) ? runs : runs.toSorted((a, b) => dayOfRun(a) - dayOfRun(b))
}

/** Labs save every run under one name, so the date or the place in the order tells those apart. */
function withOwnNames(runs: Run[]): Run[] {
  return runs.map((run, i) => {
    const namesakes = runs.filter(({ name }) => name === run.name)
    if (namesakes.length === 1) return run
    const isDated = run.date && namesakes.filter(({ date }) => date === run.date).length === 1
    return { ...run, name: `${run.name}, ${isDated ? run.date : `run ${i + 1}`}` }
  })
}

/** Runs of one qubit are of the same qubit, unless they name different ones. */
function withOneQubitNamed(runs: Run[]): Run[] {
  const names = new Set(runs.flatMap(({ members }) => members.flatMap(({ qubit }) => qubit ?? [])))
  if (names.size !== 1) return runs
  const [qubit] = names
  return runs.map((run) => ({ ...run, members: run.members.map((member) => ({ ...member, qubit })) }))
}

/** A cut means the same in two runs only if this does. */
function kindOfSignal({ calibration: { signal, traces } }: Member): string {
  const { names, unit } = traces?.signal ?? signal
  const form = traces ? 'traces' : names.length === 2 ? 'I and Q' : 'one signal'
  return `${form} ${unit ? `in ${unit}` : 'without a unit'}`
}

/** Puts the runs in order and matches their qubits by name. What does not fit the rest is left out, and named. */
export function seriesOf(given: Run[]): { runs: History['runs']; series: Series[]; skipped: Skipped[] } {
  const skipped: Skipped[] = []
  const all = withOneQubitNamed(withOwnNames(inOrder(given)))
  const visitsTo = (qubit: string | null): Member[] =>
    all.flatMap(({ members }) => members.find((member) => member.qubit === qubit) ?? [])
  const qubits = [...new Set(all.flatMap(({ members }) => members.map(({ qubit }) => qubit)))]
  const usual = new Map(
    qubits.map((qubit) => {
      const kinds = visitsTo(qubit).map(kindOfSignal).reverse()
      return [qubit, minBy(kinds, (kind) => -kinds.filter((other) => other === kind).length)]
    })
  )
  const runs = all.flatMap(({ name, date, members }) => {
    if (all.length > 1 && members.every(({ qubit }) => visitsTo(qubit).length === 1)) {
      const names = members.map(({ qubit }) => qubit ?? 'one without a name').join(', ')
      skipped.push({ name, qubit: null, problem: `None of its qubits (${names}) is in another run.` })
      return []
    }
    const objections = members.map((member) =>
      kindOfSignal(member) === usual.get(member.qubit)
        ? null
        : `It has ${kindOfSignal(member)}, where other runs have ${usual.get(member.qubit)}.`
    )
    const isShared = new Set(objections).size === 1
    for (const [i, problem] of objections.slice(0, isShared ? 1 : undefined).entries())
      if (problem) skipped.push({ name, qubit: isShared ? null : members[i].qubit, problem })
    const kept = members.filter((_, i) => !objections[i])
    return kept.length > 0 ? { name, date, members: kept } : []
  })
  const series = qubits.map((qubit) => ({
    qubit,
    visits: runs.flatMap(({ name, date, members }, run) => {
      const member = members.findLast((each) => each.qubit === qubit)
      return member
        ? { run, name, date, snapshot: snapshotOf(member.calibration), samples: member.samples }
        : []
    })
  }))
  return {
    runs: runs.map(({ name, date }) => ({ name, date })),
    series: series.filter(({ visits }) => visits.length > 0),
    skipped
  }
}
