import { UsageError } from './errors'

export interface Range {
  label: string
  min: number
  max: number
  whole?: boolean
}

export const RANGES = {
  snr: { label: 'The signal-to-noise ratio r', min: 0.001, max: 1000 },
  pulseRatio: { label: 'The pulse ratio', min: 0.1, max: 100 },
  binTime: { label: 'The bin time', min: 0.001, max: 50 },
  bins: { label: 'The bin count', min: 1, max: 10000 },
  encodingError: { label: 'The encoding error η', min: 0, max: 0.5 },
  flipProbability: { label: 'A flip probability', min: 0, max: 0.5 },
  heraldKeep: { label: 'The share of heralded shots to keep', min: 0.01, max: 1 },
  maxQubits: { label: 'The number of qubits N', min: 1, max: 500, whole: true },
  target: { label: 'The target error', min: 1e-30, max: 0.5 },
  s0: { label: 's₀', min: -1, max: 1 },
  trials: { label: 'The number of trials', min: 1, max: 1e10, whole: true },
  shotsPerRecord: { label: 'The number of shots in a record', min: 1, max: 1e5, whole: true },
  seed: { label: 'The seed', min: 0, max: 2 ** 32 - 1, whole: true }
} satisfies Record<string, Range>

export type Setting = keyof typeof RANGES

export function requireWithin({ label, min, max, whole }: Range, value: number): number {
  if (value >= min && value <= max && (!whole || Number.isInteger(value))) return value
  const given = Number.isNaN(value) ? '' : `, but is ${value}`
  throw new UsageError(`${label} must be a ${whole ? 'whole ' : ''}number from ${min} to ${max}${given}.`)
}

export function requireInRange(setting: Setting, value: number): void {
  requireWithin(RANGES[setting], value)
}
