import { formatNumber } from '../numbers'

const UNITS: [string, number][] = [
  ['s', 1],
  ['ms', 1e-3],
  ['µs', 1e-6],
  ['ns', 1e-9]
]

/** The unit that suits a time of about this many samples, and one sample in it. */
export function timeUnit(samples: number, sampleTime: number | null): { unit: string; perSample: number } {
  if (sampleTime === null) return { unit: 'samples', perSample: 1 }
  const [unit, seconds] = UNITS.find(([, size]) => samples * sampleTime >= 0.9999 * size) ?? UNITS[3]
  return { unit, perSample: sampleTime / seconds }
}

export function formatDuration(samples: number, sampleTime: number | null, digits = 3): string {
  const { unit, perSample } = timeUnit(samples, sampleTime)
  return samples === 1 && sampleTime === null ? '1 sample' : `${formatNumber(samples * perSample, digits)} ${unit}`
}
