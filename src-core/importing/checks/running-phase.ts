import { sum } from '../../numerics/arrays'
import { thinned, type Sample } from '../../shots/sample'
import { samplesOf } from '../parts'
import { aside } from '../proposal'
import type { Check } from './check'

const FEWEST_SHOTS = 200
const MOST_SHOTS = 2000
/** Up to four blobs that lie evenly about zero each show in one of these harmonics of the phase. */
const HARMONICS = [1, 2, 3, 4]
const EVEN = 0.25
/** ⟨r⁴⟩/⟨r²⟩² is 2 for a blob at zero, 1 for a thin ring, and this for a ring with a radius of 3 noise widths. */
const HOLLOW = 1.35

function hasEveryPhase({ x, y }: Sample): boolean {
  if (!y || x.length < FEWEST_SHOTS) return false
  const phases = x.map((i, shot) => Math.atan2(y[shot], i))
  return HARMONICS.every((harmonic) => {
    const parts = [Math.cos, Math.sin].map((part) => sum(phases.map((phase) => part(harmonic * phase))))
    return Math.hypot(...parts) < EVEN * x.length
  })
}

function isHollow({ x, y }: Sample): boolean {
  const powers = x.map((i, shot) => i ** 2 + (y?.[shot] ?? 0) ** 2)
  return x.length * sum(powers.map((power) => power ** 2)) < HOLLOW * sum(powers) ** 2
}

/** A phase that is not reset for each shot smears every blob into a ring about zero. */
export const runningPhase: Check = ({ parts, mapping, purpose }) => {
  if (mapping.timeAxis !== undefined) return []
  const message =
    'The shots lie on rings about zero, so the phase runs on from shot to shot and no straight cut tells the states apart. Read the magnitude alone, or reset the phase of the oscillator for each shot.'
  return parts
    .filter((part) => {
      const samples = samplesOf(part).map((sample) => thinned(sample, MOST_SHOTS))
      return samples.every(hasEveryPhase) && samples.some(isHollow)
    })
    .slice(0, purpose === 'calibration' ? undefined : 1)
    .map((part) => ({ part, message, hint: { magnitude: null }, remedies: [aside({ magnitude: true })] }))
}
