import FFT from 'fft.js'
import { clamp, dot, sum, times } from '../numerics/arrays'
import { centringTilt, type Centred, type TiltedVotes, type Votes } from './tilt'

/** `fine` is for reported values; `coarse` is enough for bootstrap replicates. */
export type Precision = 'fine' | 'coarse'

const NEGLIGIBLE_WEIGHT = 1e-14
/** Long sums get a coarser lattice so that they stay quick. The first few keep the finest, whatever the count. */
const LARGEST_LATTICE = 2 ** 17
const SHORT_SUMS = 15
const LIGHT_OUTCOME = 0.01
const MANY_OUTCOMES = 20
/** A term of Parseval's sum is dropped once its square is below this. The sum itself is of order one. */
const NEGLIGIBLE_POWER = { fine: 1e-38, coarse: 1e-18 }

/** What all sums on a lattice of one size share. `turns` has the cosine and sine of each frequency. */
interface Circle {
  fft: FFT
  turns: Float64Array
}
const circles = new Map<number, Circle>()

function circleOf(size: number): Circle {
  const circle = circles.get(size) ?? {
    fft: new FFT(size),
    turns: new Float64Array(size + 2).map((_, at) =>
      (at & 1 ? Math.sin : Math.cos)((2 * Math.PI * (at >> 1)) / size)
    )
  }
  circles.set(size, circle)
  return circle
}

function spectrum(values: Float64Array): Float64Array {
  const out = new Float64Array(2 * values.length)
  circleOf(values.length).fft.realTransform(out, values)
  return out
}

/** The spectrum of the window that is ½ at 0 and e^(−decay·k) at −k, over half the circle: a geometric series. */
function tailWindowSpectrum(decay: number, size: number): Float64Array {
  const half = size / 2
  const { turns } = circleOf(size)
  const ratio = Math.exp(-decay)
  const last = Math.exp(-decay * half)
  const out = new Float64Array(size + 2)
  out[0] = decay === 0 ? half - 0.5 : Math.expm1(-decay * half) / Math.expm1(-decay) - 0.5
  for (let j = 1; j <= half; j++) {
    const re = 1 - ratio * turns[2 * j]
    const im = ratio * turns[2 * j + 1]
    const scale = (j & 1 ? 1 + last : 1 - last) / (re * re + im * im)
    out[2 * j] = scale * re - 0.5
    out[2 * j + 1] = scale * im
  }
  return out
}

/** Splits each outcome between its two neighbours on a circular lattice, which keeps the mean. */
function onLattice({ value, weight }: Votes, step: number, size: number): Float64Array {
  const lattice = new Float64Array(size)
  for (let i = 0; i < value.length; i++) {
    if (weight[i] < NEGLIGIBLE_WEIGHT) continue
    const below = Math.floor(value[i] / step)
    const upper = value[i] / step - below
    lattice[below & (size - 1)] += weight[i] * (1 - upper)
    lattice[(below + 1) & (size - 1)] += weight[i] * upper
  }
  return lattice
}

function largestVote({ value, weight }: Votes): number {
  let largest = 0
  for (let i = 0; i < value.length; i++)
    if (weight[i] >= NEGLIGIBLE_WEIGHT && Math.abs(value[i]) > largest) largest = Math.abs(value[i])
  return largest
}

/** The probability of a vote below zero or, with a `sign` of 0, of a tie. */
function chance({ value, weight }: Votes, sign: -1 | 0): number {
  let total = 0
  for (let i = 0; i < value.length; i++) if (sign < 0 ? value[i] < 0 : value[i] === 0) total += weight[i]
  return total
}

/** Adds up, for each n, the window times the first n spectra. Two frequencies at a time keep the processor busy. */
function parsevalSums(
  window: Float64Array,
  spectra: Float64Array[],
  count: number,
  negligible: number
): Float64Array {
  const size = window.length - 2
  const sums = new Float64Array(count)
  const isShared = spectra.length === 1
  for (let at = 0; at <= size; at += 4) {
    const next = Math.min(at + 2, size)
    const multiplicity = (at === 0 || at === size ? 1 : 2) / size
    const nextMultiplicity = at === size ? 0 : (next === size ? 1 : 2) / size
    let re = window[at] * multiplicity
    let im = -window[at + 1] * multiplicity
    let nextRe = window[next] * nextMultiplicity
    let nextIm = -window[next + 1] * nextMultiplicity
    let a = 0
    let b = 0
    let c = 0
    let d = 0
    for (let n = 0; n < count && re * re + im * im + nextRe * nextRe + nextIm * nextIm > negligible; n++) {
      if (n === 0 || !isShared) {
        const factor = spectra[n]
        a = factor[at]
        b = factor[at + 1]
        c = factor[next]
        d = factor[next + 1]
      }
      const turned = re * a - im * b
      const nextTurned = nextRe * c - nextIm * d
      im = re * b + im * a
      nextIm = nextRe * d + nextIm * c
      re = turned
      nextRe = nextTurned
      sums[n] += re + nextRe
    }
  }
  return sums
}

/** Σ e^(λS) over the tilted distribution of S ≤ 0 for each length of sum, by Parseval's theorem. */
function untiltedTails(
  votes: TiltedVotes[],
  count: number,
  lambda: number,
  precision: Precision
): Float64Array {
  const largest = Math.max(...votes.map(largestVote))
  const each = times(count, (n) => votes[n % votes.length])
  const drift = sum(each.map((own) => Math.abs(own.mean)))
  const spread = Math.sqrt(sum(each.map((own) => own.variance)))
  // The circle must hold the sums that e^(λS) still weighs, and what wraps round onto them must be rare.
  const reach = Math.min(count * largest, largest + drift + clamp(20 / lambda, 4 * spread, 8 * spread))
  const affordable = Math.max(256, Math.floor(((LARGEST_LATTICE / 2 - 3) * largest) / reach))
  // Sums of a few probable outcomes can nearly tie, which only a fine lattice resolves.
  // Many light outcomes need less, and so do long sums.
  const isSmooth = votes.every(({ weight }) => weight.every((each) => each < LIGHT_OUTCOME))
  const blursInLongSums =
    count > SHORT_SUMS && votes.every(({ weight }) => dot(weight, weight) < 1 / MANY_OUTCOMES)
  const wanted = isSmooth ? 16 : blursInLongSums ? Math.max(16, 40 / spread) : Infinity
  const finest = clamp(Math.ceil(largest * Math.sqrt(count) * wanted), 200, 2048)
  const coarsest = clamp(Math.ceil(largest / 0.15), blursInLongSums ? 24 : 48, 512)
  const step = largest / (precision === 'fine' ? Math.min(finest, affordable) : coarsest)
  const size = 2 ** Math.ceil(Math.log2((2 * reach) / step + 4))

  const spectra = votes.map((own) => spectrum(onLattice(own, step, size)))
  return parsevalSums(tailWindowSpectrum(lambda * step, size), spectra, count, NEGLIGIBLE_POWER[precision])
}

/**
 * The chance that the first n votes sum to less than zero, a tie counting half, for n = 1…count.
 * `votes` holds one distribution for all qubits or one for each. Tilting first keeps the relative accuracy
 * far below the 10⁻¹⁵ floor of a plain FFT. Give `centred` if that tilt is known already.
 */
export function wrongSumProbabilities(
  votes: Votes[],
  count: number,
  precision: Precision,
  centred?: Centred
): number[] {
  if (votes.every((own) => chance(own, -1) === 0) || votes.every((own) => largestVote(own) === 0)) {
    let tie = 0.5
    return times(count, (n) => (tie *= chance(votes[n % votes.length], 0)))
  }
  const { lambda, tilted } = centred ?? centringTilt(votes, precision === 'fine' ? 1e-3 : 0.03)
  const tails = untiltedTails(tilted, count, lambda, precision)
  if (precision === 'fine' && count > SHORT_SUMS)
    tails.set(untiltedTails(tilted.slice(0, SHORT_SUMS), SHORT_SUMS, lambda, precision))
  let logMass = 0
  return times(count, (n) => {
    logMass += tilted[n % tilted.length].logMass
    if (n === 0) return chance(votes[0], -1) + chance(votes[0], 0) / 2
    return clamp(Math.exp(logMass) * tails[n], 0, 1)
  })
}
