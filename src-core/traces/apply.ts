import { InputError } from '../errors'
import { formatCount } from '../numbers'
import { sharedFloats } from '../numerics/arrays'
import { describeSignal } from '../shots/signal'
import { readTrace, type TraceFormat, type Traces } from '../shots/traces'
import type { ReportProgress } from '../values'
import { formatSamples } from './duration'
import type { TraceFilter } from './filter'
import { reducerOf } from './filters'

const SAME_TIME = 1e-3

/** A filter's weights and rates belong to the samples that it was fitted to. */
export function requireFormat(wanted: TraceFormat, found: TraceFormat): void {
  const refuse = (own: string, other: string, remedy: string): InputError =>
    new InputError(`The calibration's filter is for traces ${own}, but these are ${other}. ${remedy}`)
  const again = 'calibrate again on traces like these.'
  if (wanted.channels !== found.channels) {
    const [own, other] = [wanted, found].map(
      ({ channels }) => `with ${describeSignal(channels).replace('shot', 'sample')}`
    )
    throw refuse(own, other, `Choose the signal's channels, or ${again}`)
  }
  if (wanted.length !== found.length) {
    const [own, other] = [wanted, found].map(({ length }) => `${formatCount(length)} samples long`)
    throw refuse(own, other, `Check the time axis, cut the traces to that length, or ${again}`)
  }
  if (
    wanted.sampleTime &&
    found.sampleTime &&
    Math.abs(found.sampleTime / wanted.sampleTime - 1) > SAME_TIME
  ) {
    const [own, other] = [wanted, found].map(
      ({ sampleTime }) => `sampled every ${formatSamples(1, sampleTime, 4)}`
    )
    throw refuse(own, other, `Check the sample time, or ${again}`)
  }
}

/** O for any one of the traces. `factor` turns their unit into the filter's. */
export function traceReducer(traces: Traces, filter: TraceFilter, factor = 1): (shot: number) => number {
  const reduce = reducerOf(filter)
  const trace = new Float64Array(traces.length * traces.channels)
  return (shot) => {
    readTrace(traces, shot, trace)
    if (factor !== 1) for (let i = 0; i < trace.length; i++) trace[i] *= factor
    return reduce(trace)
  }
}

/** O for all traces, but for those that `known` has it for. */
export function filtered(
  traces: Traces,
  filter: TraceFilter,
  report: ReportProgress = () => {},
  known?: Map<number, number>
): Float64Array {
  const [reduce, outputs] = [traceReducer(traces, filter), sharedFloats(traces.count)]
  for (let shot = 0; shot < traces.count; shot++) {
    if (shot % 4096 === 0) report(shot / traces.count, 'Filtering the traces')
    outputs[shot] = known?.get(shot) ?? reduce(shot)
  }
  return outputs
}
