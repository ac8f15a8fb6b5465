import type { Calibration } from '../../calibration/calibration'
import type { FileContent } from '../analysis'
import { times } from '../../numerics/arrays'
import { toCsv } from '../../presentation/csv'
import type { Study } from './trace-figures'
import { npyHeader } from '../../presentation/npy'

/** What the weights mean, in sentences. */
function weightsConvention({ linear, filter, channels, signal }: Study): string[] {
  const sum = channels === 2 ? 'weight_I[n] * I[n] + weight_Q[n] * Q[n]' : 'weight[n] * signal[n]'
  const own = linear.filter.name
  return [
    `Weights of the ${own} filter${own === filter.name ? '' : `, since the ${filter.name} filter in use is not linear`}.`,
    `O is the sum over the samples n of ${sum}. There is no conjugate and no time step or offset.`,
    `A shot reads + when O >= ${linear.threshold}${signal.unit && ` ${signal.unit.replace(/\s+/g, ' ')}`}.`
  ]
}

function weightRows({ length, channels, linear }: Study): number[][] {
  return times(length, (t) => times(channels, (channel) => linear.filter.weights[channel * length + t]))
}

function weightNames({ channels }: Study): string[] {
  return channels === 2 ? ['weight_I', 'weight_Q'] : ['weight']
}

function timeOf(sample: number, { sampleTime }: Study): number {
  return Number((sample * (sampleTime ?? 1)).toPrecision(12))
}

/** The one line above the numbers starts with #, so that pandas takes it as the header and numpy skips it. */
export function weightsTable({ traces }: Calibration): FileContent {
  const study = traces as Study
  const header = ['# sample', ...(study.sampleTime ? ['time (s)'] : []), ...weightNames(study)]
  const rows = weightRows(study).map((row, t) => [t, ...(study.sampleTime ? [timeOf(t, study)] : []), ...row])
  return { body: toCsv(header, rows), remark: weightsConvention(study).join(' ') }
}

/** A row for each sample. As .npy the shape is (samples,), or (samples, 2) for I and Q. */
export function weightsFile({ traces }: Calibration, extension: string): FileContent {
  const study = traces as Study
  const remark = weightsConvention(study).join(' ')
  const { length, channels, sampleTime } = study
  const rows = weightRows(study)
  if (extension === 'npy') {
    const header = npyHeader('<f8', channels === 2 ? [length, 2] : [length])
    return { body: [header, new Uint8Array(Float64Array.from(rows.flat()).buffer)], remark }
  }
  const table = toCsv(
    [sampleTime ? 'time (s)' : 'sample', ...weightNames(study)],
    rows.map((row, t) => [timeOf(t, study), ...row])
  )
  const comments = weightsConvention(study).map((line) => `# ${line.replace(/[,;]/g, '')}\n`)
  return { body: comments.join('') + table, remark }
}
