import { InputError } from '../../errors'
import { formatCount } from '../../numbers'
import { sum } from '../../numerics/arrays'
import { readTrace, type TraceChannel, type TraceFormat, type Traces } from '../../shots/traces'
import type { Column } from '../column'
import type { Origins } from '../source'

// From the origins of integrated columns to the traces of the shots that were kept.

/** More than this would slow down finding a trace. */
const MOST_BLOCKS = 256

export function sharedPlaces(length: number): Uint32Array {
  return new Uint32Array(new SharedArrayBuffer(length * Uint32Array.BYTES_PER_ELEMENT))
}

/** The format that some signals share, or null if they are no traces. Each signal is O, or I and Q. */
export function formatOf(signals: Column[][]): TraceFormat | null {
  const columns = signals.flat()
  const first = columns.find(({ origins }) => origins)
  if (!first?.origins) return null
  const { length, sampleTime, areCounts } = first.origins
  for (const { name, origins } of columns) {
    if (!origins) {
      throw new InputError(
        `"${first.name}" holds traces and "${name}" does not. Choose signals of one kind.`,
        {
          hint: { signal: null }
        }
      )
    }
    if (origins.length !== length) {
      throw new InputError(
        `Some traces have ${formatCount(length)} samples and others ${formatCount(origins.length)}. Cut them to one length, or check the time axis.`,
        { hint: { timeAxis: null } }
      )
    }
  }
  const isScaled = columns.some(({ origins }) => origins?.scale !== 1)
  const channels = signals[0].length === 2 ? 2 : 1
  return { length, channels, sampleTime, areCounts: areCounts && channels === 1 && !isScaled }
}

export function channelOf({ origins }: Column, starts: Uint32Array): TraceChannel {
  const { values, step, scale } = origins as Origins
  return { values, starts, step, scale }
}

export function tracesOf(format: TraceFormat, all: TraceChannel[][]): Traces {
  const blocks = all.filter(([{ starts }]) => starts.length > 0)
  return { ...format, count: sum(blocks.map(([{ starts }]) => starts.length)), blocks }
}

function liesWith(signal: Column[], other: Column[]): boolean {
  return signal.every(({ origins }, part) =>
    (['values', 'step', 'scale'] as const).every((key) => origins?.[key] === other[part].origins?.[key])
  )
}

/** Traces that take turns between arrays are copied into one, of their own type if they share it. */
function copied(format: TraceFormat, signals: Column[][], which: Int32Array, rows: Uint32Array): Traces {
  const all = signals.flat().map(({ origins }) => origins as Origins)
  const [{ values: first }] = all
  const isAlike = all.every(({ values, scale }) => scale === 1 && values.constructor === first.constructor)
  const Type = (isAlike ? first.constructor : Float64Array) as Float64ArrayConstructor
  const size = format.length * format.channels
  const values = new Type(new SharedArrayBuffer(rows.length * size * Type.BYTES_PER_ELEMENT))
  const whole = signals.map((signal) =>
    tracesOf(format, [signal.map((column) => channelOf(column, (column.origins as Origins).starts))])
  )
  const trace = new Float64Array(size)
  rows.forEach((row, shot) => {
    readTrace(whole[which[shot]], row, trace)
    values.set(trace, shot * size)
  })
  const block = signals[0].map((_, part) => {
    const starts = sharedPlaces(rows.length)
    for (let shot = 0; shot < starts.length; shot++) starts[shot] = shot * size + part * format.length
    return { values, starts, step: 1, scale: 1 }
  })
  return tracesOf(format, [block])
}

/** The traces at `rows` of the signals that `which` names. */
export function gatheredTraces(
  format: TraceFormat,
  signals: Column[][],
  which: Int32Array,
  rows: Uint32Array
): Traces {
  const homes = signals.map((signal) => signals.findIndex((other) => liesWith(signal, other)))
  const edges: number[] = []
  for (let shot = 0; shot < rows.length; shot++) {
    if (shot > 0 && homes[which[shot]] === homes[which[shot - 1]]) continue
    if (edges.push(shot) > MOST_BLOCKS) return copied(format, signals, which, rows)
  }
  const starts = signals[0].map((_, part) => {
    const own = signals.map((signal) => (signal[part].origins as Origins).starts)
    const places = sharedPlaces(rows.length)
    for (let shot = 0; shot < rows.length; shot++) places[shot] = own[which[shot]][rows[shot]]
    return places
  })
  return tracesOf(
    format,
    edges.map((from, i) =>
      signals[which[from]].map((column, part) => channelOf(column, starts[part].subarray(from, edges[i + 1])))
    )
  )
}
