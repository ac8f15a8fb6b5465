import { InputError } from '../../errors'
import { formatDuration, secondsIn } from '../../shots/durations'
import type { Warning } from '../../values'
import { axisAlong } from '../coordinates'
import { isNamed, leafOf, NAMES } from '../names'
import { sizeOf, squeezed, type NamedArray, type Source } from '../source'
import type { TraceArray } from './layout'

/** A smaller step without a unit can only be in seconds. */
const LONGEST_BARE_STEP = 1e-3
/** Times are often rounded when they are written. */
const EVEN = 0.05
const SAME = 1e-3

interface Times {
  /** Where they are, in words. */
  place: string
  values: ArrayLike<number>
  unit: string
}

export interface Timing {
  sampleTime: number | null
  warnings: Warning[]
}

/** As in t_ns, time us, tNs or 20ns. */
function unitInName(name: string): string {
  return /(?:^|[\s_\d/-]|^t|^time)([mnpuµμ]s|(?<![a-z])s)$/i.exec(leafOf(name))?.[1].toLowerCase() ?? ''
}

function timesIn(array: NamedArray): Times {
  return { place: `"${array.name}"`, values: array.values, unit: array.unit || unitInName(array.name) }
}

function isCalledTime(array: NamedArray): boolean {
  return isNamed(array, NAMES.time) || /^(t|times?)[\s_-]?([mnpuµμ]?s|axis|list)$/i.test(leafOf(array.name))
}

function inHeadings(columns: NamedArray[]): Times {
  const numberIn = ({ name }: NamedArray): number => Number(/-?[\d.]+(e[+-]?\d+)?(?=\D*$)/i.exec(name)?.[0])
  const { name, unit = '' } = columns[columns.length - 1]
  return {
    place: 'the headings',
    values: columns.map(numberIn),
    unit: secondsIn(unit) ? unit : unitInName(name)
  }
}

function timesOf(source: Source, { made, length }: TraceArray, timeAxis: number): Times | undefined {
  if (source.lineMap && timeAxis === 1) return inHeadings(made)
  const shape = squeezed(made[0])
  const fits = (array: NamedArray): boolean =>
    source.lineMap
      ? !made.includes(array)
      : axisAlong(array, made[0], [timeAxis]) !== undefined ||
        (squeezed(array).length === 1 && sizeOf(array.shape) === length && !shape.includes(length))
  const along = source.arrays.filter((array) => !array.labels && !array.isUnloaded && fits(array))
  const isOnlyFit = (array: NamedArray): boolean =>
    !source.lineMap && shape.filter((each) => each === sizeOf(array.shape)).length < 2
  const times = [
    ...along.filter(isCalledTime).map(timesIn),
    ...along
      .filter(isOnlyFit)
      .map(timesIn)
      .filter(({ unit }) => secondsIn(unit))
  ]
  return times.find(({ unit }) => secondsIn(unit)) ?? times[0]
}

function timingOf(source: Source, traces: TraceArray, timeAxis: number): Timing {
  const times = timesOf(source, traces, timeAxis)
  if (!times) return { sampleTime: null, warnings: [] }
  const { place, unit } = times
  // Interleaved I and Q may each have a time.
  const values = Array.from(times.values).filter(
    (_, i) => times.values.length === traces.length || i % 2 === 0
  )
  const step = (values[values.length - 1] - values[0]) / (values.length - 1)
  const factor = secondsIn(unit) ?? (unit === '' && step < LONGEST_BARE_STEP ? 1 : NaN)
  const sampleTime = step * factor > 0 ? Number((step * factor).toPrecision(6)) : null
  const hint = { sampleTime: null }
  const warnings: Warning[] = []
  if (sampleTime && !unit) {
    const message = `The times in ${place} have no unit, and are read as seconds: a sample every ${formatDuration(sampleTime)}.`
    warnings.push({ code: 'guessed-mapping', message, hint })
  }
  if (values.some((value, i) => Math.abs(value - values[i - 1] - step) > EVEN * Math.abs(step))) {
    const message = `The times in ${place} are not evenly spaced. The samples are treated as if they were, so times and rates will be off. Resample the traces, or keep an even stretch of them.`
    warnings.push({ code: 'uneven-times', message })
  }
  return { sampleTime, warnings }
}

/** The sample time that the user gives, or else the one that the files share. */
export function sharedTiming(
  sources: Source[],
  traces: TraceArray[][],
  timeAxis: number,
  given?: number
): Timing {
  const each = sources.map((source, file) => timingOf(source, traces[file][0], timeAxis))
  const warnings = [...new Map(each.flatMap((own) => own.warnings).map((one) => [one.message, one])).values()]
  if (given) return { sampleTime: given, warnings: warnings.filter(({ hint }) => !hint) }
  const known = each.flatMap(({ sampleTime }) => sampleTime ?? [])
  const other = known.find((time) => Math.abs(time / known[0] - 1) > SAME)
  if (other) {
    throw new InputError(
      `Some files have a sample every ${formatDuration(known[0])} and others every ${formatDuration(other)}. Use traces of one sample time, or give it if the files are wrong.`,
      { hint: { sampleTime: null } }
    )
  }
  return { sampleTime: known[0] ?? null, warnings }
}
