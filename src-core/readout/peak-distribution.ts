import { gaussLegendre } from '../numerics/quadrature'
import { normalDensity } from '../numerics/elementary'
import { normalCdf, quickNormalCdf } from '../numerics/special'

/** Times are in mean pulse widths. */
export interface PeakShape {
  /** r, over one mean pulse width. */
  snr: number
  /** Γ = ⟨t_f − t_i⟩/⟨t_i⟩, the rate at which the pulse starts. */
  pulseRatio: number
  binTime: number
  /** At least 1, and not necessarily whole. */
  bins: number
}

export interface PeakDistribution {
  /** The noise in one bin. */
  sigma: number
  cdfMinus(x: number): number
  cdfPlus(x: number): number
  /** Writes P(x|−) and P(x|+). */
  densities(x: number, out: Float64Array): void
}

/** The upper triangle of the one-bin transfer matrix over the states waiting, in pulse, done. */
type Transfer = [wait: number, start: number, skip: number, stay: number, end: number, done: number]

/** (aᵖ − bᵖ)/(a − b), given those powers. It is stable when a ≈ b. */
function dividedPower(a: number, aRaised: number, b: number, bRaised: number, power: number): number {
  const larger = Math.max(a, b)
  if (larger === 0) return power === 1 ? 1 : 0
  if (Math.abs(a - b) > 0.1 * larger) return (aRaised - bRaised) / (a - b)
  const logRatio = Math.log(Math.min(a, b) / larger)
  const lower = Math.max(aRaised, bRaised) / larger
  return lower * (logRatio === 0 ? power : Math.expm1(power * logRatio) / Math.expm1(logRatio))
}

/** The first row of a real power of the triangular matrix, summed; by divided differences. */
function firstRowSum([wait, start, skip, stay, end, done]: Transfer, power: number): number {
  if (done < 1e-100) return 0
  const waited = wait ** power
  const stayed = stay ** power
  const rested = done ** power
  const waitToStay = dividedPower(wait, waited, stay, stayed, power)
  const waitToDone = dividedPower(wait, waited, done, rested, power)
  const middleToDone = wait > stay ? waitToDone : dividedPower(stay, stayed, done, rested, power)
  const second = (middleToDone - waitToStay) / (done - Math.min(wait, stay))
  return waited + start * waitToStay + skip * waitToDone + start * end * second
}

/** The distribution of the largest bin average of a trace that rests at −1 and, for +, pulses to +1. */
export function peakDistribution({ snr, pulseRatio, binTime, bins }: PeakShape): PeakDistribution {
  const sharpness = Math.sqrt(snr * binTime)
  const generous = Math.min(24, 0.7 * sharpness + ((pulseRatio + 1) * binTime) / 8)
  // However long the bin, a panel must not span more than a few σ of its average.
  const panels = Math.ceil(Math.max(generous, Math.min(100, 0.4 * sharpness)))
  const { nodes: covered, weights } = gaussLegendre(panels)
  const ending = covered.map((f, i) => binTime * weights[i] * Math.exp(-f * binTime))
  const stillWaiting = covered.map((f) => Math.exp(-pulseRatio * binTime * (1 - f)))
  const waitsThrough = Math.exp(-pulseRatio * binTime)
  const lastsThrough = Math.exp(-binTime)

  /** The matrix, or its derivative in z. */
  const transfer = (x: number, isSlope = false): Transfer => {
    const kernel = (z: number): number => (isSlope ? normalDensity(z) : quickNormalCdf(z))
    let start = 0
    let skip = 0
    let end = 0
    for (let i = 0; i < covered.length; i++) {
      const term = ending[i] * kernel((x + 1 - 2 * covered[i]) * sharpness)
      start += term * pulseRatio * stillWaiting[i]
      skip += term * (1 - stillWaiting[i])
      end += term
    }
    const empty = kernel((x + 1) * sharpness)
    return [waitsThrough * empty, start, skip, lastsThrough * kernel((x - 1) * sharpness), end, empty]
  }

  return {
    sigma: 1 / sharpness,
    cdfMinus: (x) => normalCdf((x + 1) * sharpness) ** bins,
    cdfPlus: (x) => firstRowSum(transfer(x), bins),
    densities(x, out) {
      const matrix = transfer(x)
      const slope = transfer(x, true)
      out[0] = bins * matrix[5] ** (bins - 1) * slope[5] * sharpness
      // Differencing along the matrix's own slope, not along x, stays accurate where the CDF rounds to 1.
      const steepest = Math.max(...slope.map((rate, i) => (matrix[i] > 0 ? rate / matrix[i] : 0)))
      const step = 1e-4 / (steepest * bins)
      const moved = (by: number): number =>
        firstRowSum(matrix.map((entry, i) => Math.max(0, entry + by * slope[i])) as Transfer, bins)
      out[1] = Number.isFinite(step)
        ? Math.max(0, (sharpness * (moved(step) - moved(-step))) / (2 * step))
        : 0
    }
  }
}
