import { InputError } from '../../errors'
import { areFinite, sharedFloats, times } from '../../numerics/arrays'
import type { ColumnGroup, Mapping } from '../mapping'
import { joined, type Sample } from '../../shots/sample'
import { channelOf, formatOf, sharedPlaces, tracesOf } from '../traces/origins'
import type { Traces } from '../../shots/traces'
import { remembering } from '../shape'
import type { Origins } from '../source'
import type { Table } from '../table'
import { heraldValues } from './heralds'
import { histogramSample, type HistogramRows } from './histogram'
import { FILTERED, ONE_KEY, signalColumns, UNLABELLED, UNREADABLE, type Keyed, type RoleRows } from './rows'

/** Each key has a bucket for −, +, the third state and unlabelled shots. */
export const BUCKETS_A_KEY = UNLABELLED + 1

const MOST_RUNS = 1000

/** Bytes where they suffice, which spares memory on the largest files. */
type Buckets = Int8Array | Int32Array

/** Marks rows in `files` as unreadable, so call `omissionsOf` afterwards. */
interface Selection {
  files: RoleRows[]
  group: ColumnGroup
  keyed: Keyed
  herald?: ColumnGroup
}

/** The bucket of each row, or −1. Rows after the group's last value are the blank end of a shorter column. */
function bucketsOfRows(
  { files, group, keyed, herald = [] }: Selection,
  file: number,
  original: Int8Array,
  needsAll: boolean,
  isRagged: boolean
): Buckets {
  const { table, roles } = files[file]
  const columns = signalColumns(table, group).map(({ values }) => values)
  const [first, last] = [columns[0], needsAll ? columns[columns.length - 1] : columns[0]]
  if (needsAll && first.length !== last.length)
    throw new InputError(`In ${table.source.name}, "${group[0]}" and "${group[1]}" differ in length.`)
  const keyAt = keyed.indexIn(file)
  const end = isRagged
    ? Math.max(first.findLastIndex(Number.isFinite), last.findLastIndex(Number.isFinite)) + 1
    : first.length
  const isClean = (values: Float64Array): boolean => values.length >= end && areFinite(values)
  if (
    keyed.indexIn === ONE_KEY.indexIn &&
    herald.length === 0 &&
    !original.includes(UNREADABLE) &&
    isClean(first) &&
    isClean(last)
  )
    return original.slice(0, end)
  const buckets = (keyed.keys.length * BUCKETS_A_KEY < 128 ? new Int8Array(end) : new Int32Array(end)).fill(
    -1
  )
  for (let row = 0; row < end; row++) {
    if (original[row] === FILTERED) continue
    const key = keyAt(row)
    if (original[row] >= 0 && key >= 0 && Number.isFinite(first[row]) && Number.isFinite(last[row]))
      buckets[row] = key * BUCKETS_A_KEY + original[row]
    else roles[row] = UNREADABLE
  }
  for (const values of heraldValues(table, herald)) {
    for (let row = 0; row < end; row++) {
      if (buckets[row] < 0 || Number.isFinite(values[row])) continue
      buckets[row] = -1
      roles[row] = UNREADABLE
    }
  }
  return buckets
}

/** Where each run of one bucket starts, and where the last ends; null if the runs are short. Long ones are copied whole. */
const runsOf = remembering((buckets: Buckets): number[] | null => {
  const starts = [0]
  for (let row = 1; row < buckets.length && starts.length <= MOST_RUNS; row++)
    if (buckets[row] !== buckets[row - 1]) starts.push(row)
  return starts.length <= MOST_RUNS && buckets.length > 0 ? [...starts, buckets.length] : null
})

function countInto(sizes: Int32Array, buckets: Buckets): void {
  const runs = runsOf(buckets)
  if (runs) {
    for (let run = 1; run < runs.length; run++)
      if (buckets[runs[run - 1]] >= 0) sizes[buckets[runs[run - 1]]] += runs[run] - runs[run - 1]
  } else for (let row = 0; row < buckets.length; row++) if (buckets[row] >= 0) sizes[buckets[row]]++
}

/** Where each of `count` buckets starts when they follow one another. */
function placesOf(count: number, buckets: Buckets[]): { starts: Int32Array; total: number } {
  const sizes = new Int32Array(count)
  for (const own of buckets) countInto(sizes, own)
  let total = 0
  const starts = sizes.map((size) => (total += size) - size)
  return { starts, total }
}

/** Copies each value to the place in `target` that `next` holds for its bucket. */
function scatter<T extends Float64Array | Uint32Array>(
  values: T,
  buckets: Buckets,
  target: T,
  next: Int32Array
): void {
  const runs = runsOf(buckets)
  if (runs) {
    for (let run = 1; run < runs.length; run++) {
      const bucket = buckets[runs[run - 1]]
      if (bucket < 0) continue
      target.set(values.subarray(runs[run - 1], runs[run]), next[bucket])
      next[bucket] += runs[run] - runs[run - 1]
    }
  } else
    for (let row = 0; row < buckets.length; row++)
      if (buckets[row] >= 0) target[next[buckets[row]]++] = values[row]
}

/** The traces of each bucket, with a block for each file. */
function tracesIn({ files, group, keyed }: Selection, buckets: Buckets[]): Traces[] | null {
  const signals = files.map(({ table }) => signalColumns(table, group))
  const format = formatOf(signals)
  if (!format) return null
  const count = keyed.keys.length * BUCKETS_A_KEY
  const blocks = signals.map((signal, file) => {
    const { starts, total } = placesOf(count, [buckets[file]])
    return signal.map((column) => {
      const [target, next] = [sharedPlaces(total), starts.slice()]
      scatter((column.origins as Origins).starts, buckets[file], target, next)
      return times(count, (bucket) => channelOf(column, target.subarray(starts[bucket], next[bucket])))
    })
  })
  return times(count, (bucket) =>
    tracesOf(
      format,
      blocks.map((channels) => channels.map((own) => own[bucket]))
    )
  )
}

function shotSamples(selection: Selection, buckets: Buckets[]): Sample[] {
  const { files, group, keyed, herald = [] } = selection
  if (group.length > 2)
    throw new InputError(
      `A signal is one column, or two for I and Q, but ${group.length} are given: ${group.join(', ')}.`
    )
  const { starts, total } = placesOf(keyed.keys.length * BUCKETS_A_KEY, buckets)
  const sorted = (valuesIn: (table: Table) => Float64Array): Float64Array[] => {
    const target = sharedFloats(total)
    const next = starts.slice()
    buckets.forEach((own, file) => scatter(valuesIn(files[file].table), own, target, next))
    return Array.from(starts, (start, bucket) => target.subarray(start, next[bucket]))
  }
  const parts = group.map((_, part) => sorted((table) => signalColumns(table, group)[part].values))
  const heralds = herald.map((name) => sorted((table) => heraldValues(table, [name])[0]))
  const traces = tracesIn(selection, buckets)
  return parts[0].map((x, bucket) => ({
    x,
    y: parts[1]?.[bucket] ?? null,
    weight: null,
    width: null,
    ...(traces && { traces: traces[bucket] }),
    ...(heralds[0] && { herald: { x: heralds[0][bucket], y: heralds[1]?.[bucket] ?? null } })
  }))
}

function histogramSamples(
  { files, group, keyed }: Selection,
  buckets: Buckets[],
  mapping: Mapping
): Sample[] {
  if (group.length < 2)
    throw new InputError('A histogram needs a column of bin positions and a column of counts.')
  if (mapping.bins === 'bounds' && group.length < 3)
    throw new InputError(
      'Bins given by both edges need three columns: the left edges, the right edges and the counts.',
      { hint: { signal: null } }
    )
  const perFile = files.map(({ table, roles }, file) => {
    const columns = signalColumns(table, group).map(({ values }) => values)
    const counts = columns[columns.length - 1]
    const lastCount = counts.findLastIndex(Number.isFinite)
    const rows = times(keyed.keys.length * BUCKETS_A_KEY, (): HistogramRows => ({
      first: [],
      second: group.length > 2 ? [] : null,
      counts: [],
      countsName: group[group.length - 1]
    }))
    buckets[file].forEach((bucket, row) => {
      if (bucket < 0) return
      // After the last count comes the last edge, or the blank end of a shorter column.
      const isOpenEnded = group.length > 2 && !Number.isFinite(columns[1][row])
      if ((!Number.isFinite(counts[row]) && row < lastCount) || isOpenEnded) roles[row] = UNREADABLE
      if (isOpenEnded) return
      rows[bucket].first.push(columns[0][row])
      rows[bucket].second?.push(columns[1][row])
      rows[bucket].counts.push(counts[row])
    })
    return rows.map((each) => histogramSample(each, mapping))
  })
  return perFile[0].map((_, bucket) => joined(perFile.map((samples) => samples[bucket])))
}

/** One column group's shots or histogram, split into `BUCKETS_A_KEY` samples for each key. */
export function splitSamples(selection: Selection, originalRoles: Int8Array[], mapping: Mapping): Sample[] {
  const isHistogram = mapping.content === 'histogram'
  const isRagged = mapping.labels === 'columns' || mapping.signal.length > 1
  const buckets = selection.files.map((_, file) =>
    bucketsOfRows(selection, file, originalRoles[file], !isHistogram, isRagged)
  )
  return isHistogram ? histogramSamples(selection, buckets, mapping) : shotSamples(selection, buckets)
}
