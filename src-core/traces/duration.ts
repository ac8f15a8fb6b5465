import { formatDuration, unitFor } from '../shots/durations'

/** The unit that suits a time of about this many samples, and one sample in it. */
export function timeUnit(samples: number, sampleTime: number | null): { unit: string; perSample: number } {
  if (sampleTime === null) return { unit: 'samples', perSample: 1 }
  const { unit, seconds } = unitFor(samples * sampleTime)
  return { unit, perSample: sampleTime / seconds }
}

export function formatSamples(samples: number, sampleTime: number | null, digits = 3): string {
  if (sampleTime !== null) return formatDuration(samples * sampleTime, digits)
  return samples === 1 ? '1 sample' : `${Number(samples.toPrecision(digits))} samples`
}
