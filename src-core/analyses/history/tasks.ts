import type { Sample } from '../../shots/sample'
import type { Pair, ReportProgress } from '../../values'
import { changesOf, criticalValue, type Contrast } from './causes'
import { centresOf } from './centres'
import { oldCutOn, type OldCut } from './old-cut'
import type { QubitHistory, Step } from './result'
import { shiftBetween, shiftsOf, type Observed } from './shifts'
import type { Snapshot } from './snapshot'

/** One qubit in one run. */
export interface Visit extends Pick<Step, 'run' | 'name' | 'date'> {
  snapshot: Snapshot
  samples?: Pair<Sample>
}

/** A qubit's runs, oldest first. */
export interface Series {
  qubit: string | null
  visits: Visit[]
}

interface Compared {
  contrast: Contrast
  oldCut: OldCut | null
}

function compared(before: Observed, after: Observed, samples?: Pair<Sample>): Compared {
  const oldCut = after.isOfTraces ? null : oldCutOn(before.threshold, after, samples)
  const ofOldCut = oldCut && shiftBetween(before.error, oldCut.error)
  return { oldCut, contrast: { ...shiftsOf(before, after), oldCut: ofOldCut } }
}

function stepOf({ run, name, date, snapshot }: Visit, since: Compared | undefined, critical: number): Step {
  const { error, threshold, snr, isOfTraces } = snapshot
  const changes = since ? changesOf(since.contrast, critical) : []
  return {
    run,
    name,
    date,
    error,
    errorWithPreviousCut: since?.oldCut?.error ?? null,
    isCounted: since?.oldCut?.isCounted ?? false,
    angle: threshold.angle,
    threshold: threshold.value,
    plusAbove: threshold.plusAbove,
    snr: isOfTraces ? null : snr,
    changed: changes.length > 0,
    changes,
    needsNewCut: changes.length > 0 && Boolean(since?.oldCut?.isWorse)
  }
}

/** Compares each run with the one before, and the last with the first. All qubits' tests are judged as one family. */
export function follow(all: Series[], report: ReportProgress = () => {}): QubitHistory[] {
  const comparisons = all.map(({ visits }, done) => {
    report(done / all.length, 'Comparing the runs')
    const observed = visits.map(({ snapshot }) => ({ ...snapshot, centres: centresOf(snapshot) }))
    const between = (from: number, to: number): Compared =>
      compared(observed[from], observed[to], visits[to].samples)
    return {
      steps: visits.slice(1).map((_, i) => between(i, i + 1)),
      whole: visits.length > 2 ? [between(0, visits.length - 1)] : []
    }
  })
  const critical = criticalValue(
    comparisons.flatMap(({ steps, whole }) => [...steps, ...whole]).map(({ contrast }) => contrast)
  )
  return all.map(({ qubit, visits }, i) => {
    const { steps, whole } = comparisons[i]
    const { signal, isOfTraces } = visits[0].snapshot
    const overAll = (whole[0] ?? steps[0]) as Compared | undefined
    return {
      qubit,
      unit: signal.unit,
      hasAngle: signal.names.length === 2 && !isOfTraces,
      steps: visits.map((visit, n) => stepOf(visit, steps[n - 1], critical)),
      sinceFirst: overAll ? changesOf(overAll.contrast, critical) : []
    }
  })
}
