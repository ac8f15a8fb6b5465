import FFT from 'fft.js'
import { clamp, sum, times } from '../numerics/arrays'
import { centringTilt, type TiltedVotes, type Votes } from './tilt'

/** `fine` is for reported values; `coarse` is enough for bootstrap replicates. */
export type Precision = 'fine' | 'coarse'

const NEGLIGIBLE_WEIGHT = 1e-14
/** Long sums get a coarser lattice so that they stay quick. The first few keep the finest, whatever the count. */
const LARGEST_LATTICE = 2 ** 17
const SHORT_SUMS = 15
const SMOOTH_ATOM = 0.01
const transforms = new Map<number, FFT>()

function spectrum(values: Float64Array): Float64Array {
  const fft = transforms.get(values.length) ?? new FFT(values.length)
  transforms.set(values.length, fft)
  const out = new Float64Array(2 * values.length)
  fft.realTransform(out, values)
  return out
}

/** The spectrum of the window that is ½ at 0 and e^(−decay·k) at −k, over half the circle: a geometric series. */
function tailWindowSpectrum(decay: number, size: number): Float64Array {
  const half = size / 2
  const [ratio, last] = [Math.exp(-decay), Math.exp(-decay * half)]
  const out = new Float64Array(size + 2)
  out[0] = decay === 0 ? half - 0.5 : Math.expm1(-decay * half) / Math.expm1(-decay) - 0.5
  for (let j = 1; j <= half; j++) {
    const re = 1 - ratio * Math.cos((Math.PI * j) / half)
    const im = ratio * Math.sin((Math.PI * j) / half)
    const scale = (j & 1 ? 1 + last : 1 - last) / (re * re + im * im)
    out[2 * j] = scale * re - 0.5
    out[2 * j + 1] = scale * im
  }
  return out
}

/** Splits each atom between its two neighbours on a circular lattice, which keeps the mean. */
function onLattice({ value, weight }: Votes, step: number, size: number): Float64Array {
  const lattice = new Float64Array(size)
  for (let i = 0; i < value.length; i++) {
    if (weight[i] < NEGLIGIBLE_WEIGHT) continue
    const below = Math.floor(value[i] / step)
    const share = value[i] / step - below
    lattice[below & (size - 1)] += weight[i] * (1 - share)
    lattice[(below + 1) & (size - 1)] += weight[i] * share
  }
  return lattice
}

function largestVote({ value, weight }: Votes): number {
  return value.reduce(
    (most, vote, i) => (weight[i] < NEGLIGIBLE_WEIGHT ? most : Math.max(most, Math.abs(vote))),
    0
  )
}

function chance({ value, weight }: Votes, test: (vote: number) => boolean): number {
  return weight.reduce((total, w, i) => (test(value[i]) ? total + w : total), 0)
}

/** Σ e^(λS) over the tilted law of S ≤ 0 for each length of sum, by Parseval's theorem. */
function untiltedTails(
  laws: TiltedVotes[],
  count: number,
  lambda: number,
  precision: Precision
): Float64Array {
  const largest = Math.max(...laws.map(largestVote))
  const each = times(count, (n) => laws[n % laws.length])
  const drift = sum(each.map((law) => Math.abs(law.mean)))
  const spread = Math.sqrt(sum(each.map((law) => law.variance)))
  // The circle must hold the sums that e^(λS) still weighs, and what wraps round onto them must be rare.
  const reach = Math.min(count * largest, largest + drift + clamp(20 / lambda, 4 * spread, 8 * spread))
  const affordable = Math.max(256, Math.floor(((LARGEST_LATTICE / 2 - 3) * largest) / reach))
  // A few heavy atoms can nearly tie, which only a fine lattice resolves. A smooth law needs less.
  const isSmooth = laws.every(({ weight }) => weight.every((share) => share < SMOOTH_ATOM))
  const finest = isSmooth ? clamp(Math.ceil(largest * Math.sqrt(count) * 16), 200, 2048) : 2048
  const step =
    largest /
    (precision === 'fine' ? Math.min(finest, affordable) : clamp(Math.ceil(largest / 0.15), 48, 512))
  const size = 2 ** Math.ceil(Math.log2((2 * reach) / step + 4))

  const windowSpectrum = tailWindowSpectrum(lambda * step, size)
  const spectra = laws.map((law) => spectrum(onLattice(law, step, size)))

  const tails = new Float64Array(count)
  for (let at = 0; at <= size; at += 2) {
    const multiplicity = (at === 0 || at === size ? 1 : 2) / size
    let re = windowSpectrum[at] * multiplicity
    let im = -windowSpectrum[at + 1] * multiplicity
    for (let n = 0; n < count && re * re + im * im > 1e-38; n++) {
      const factor = spectra[spectra.length === 1 ? 0 : n]
      const nextRe = re * factor[at] - im * factor[at + 1]
      im = re * factor[at + 1] + im * factor[at]
      re = nextRe
      tails[n] += re
    }
  }
  return tails
}

/**
 * The chance that the first n votes sum to less than zero, a tie counting half, for n = 1…count.
 * `laws` holds one law for all qubits or one for each. Tilting first keeps the relative accuracy
 * far below the 10⁻¹⁵ floor of a plain FFT.
 */
export function wrongSumProbabilities(laws: Votes[], count: number, precision: Precision): number[] {
  if (
    laws.every((law) => chance(law, (vote) => vote < 0) === 0) ||
    laws.every((law) => largestVote(law) === 0)
  ) {
    let tie = 0.5
    return times(count, (n) => (tie *= chance(laws[n % laws.length], (vote) => vote === 0)))
  }
  const { lambda, tilted } = centringTilt(laws, precision === 'fine' ? 1e-3 : 0.03)
  const tails = untiltedTails(tilted, count, lambda, precision)
  if (precision === 'fine' && count > SHORT_SUMS)
    tails.set(untiltedTails(tilted.slice(0, SHORT_SUMS), SHORT_SUMS, lambda, precision))
  let logMass = 0
  return times(count, (n) => {
    logMass += tilted[n % tilted.length].logMass
    if (n === 0) return chance(laws[0], (vote) => vote < 0) + chance(laws[0], (vote) => vote === 0) / 2
    return clamp(Math.exp(logMass) * tails[n], 0, 1)
  })
}
