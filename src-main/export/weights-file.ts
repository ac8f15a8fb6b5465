import type { Calibration } from '../../src-core/calibration/calibration'
import { UsageError } from '../../src-core/errors'
import { times } from '../../src-core/numerics/arrays'
import { toCsv } from '../../src-core/presentation/csv'
import type { Study } from '../../src-core/presentation/figures/traces'
import { npyHeader } from './npy'

export function studyOf({ traces }: Calibration): Study {
  if (traces) return traces
  throw new UsageError('Only a calibration that was made from traces has integration weights.', {
    hint: { timeAxis: null }
  })
}

/** What the weights mean, in sentences. */
export function weightsConvention({ linear, filter, channels, signal }: Study): string[] {
  const sum = channels === 2 ? 'weight_I[n] * I[n] + weight_Q[n] * Q[n]' : 'weight[n] * signal[n]'
  const own = linear.filter.name
  return [
    `Weights of the ${own} filter${own === filter.name ? '' : `, since the ${filter.name} filter in use is not linear`}.`,
    `O is the sum over the samples n of ${sum}. There is no conjugate and no time step or offset.`,
    `A shot reads + when O >= ${linear.threshold}${signal.unit && ` ${signal.unit.replace(/\s+/g, ' ')}`}.`
  ]
}

/** A row for each sample. As .npy the shape is (samples,), or (samples, 2) for I and Q. */
export function weightsFile(study: Study, asNpy: boolean): string | Uint8Array {
  const { length, channels, sampleTime, linear } = study
  const rows = times(length, (t) => times(channels, (channel) => linear.filter.weights[channel * length + t]))
  if (asNpy) {
    const header = npyHeader('<f8', channels === 2 ? [length, 2] : [length])
    return Buffer.concat([header, new Uint8Array(Float64Array.from(rows.flat()).buffer)])
  }
  const table = toCsv(
    [sampleTime ? 'time (s)' : 'sample', ...(channels === 2 ? ['weight_I', 'weight_Q'] : ['weight'])],
    rows.map((row, t) => [Number((t * (sampleTime ?? 1)).toPrecision(12)), ...row])
  )
  return (
    weightsConvention(study)
      .map((line) => `# ${line.replace(/[,;]/g, '')}\n`)
      .join('') + table
  )
}
