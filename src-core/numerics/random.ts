import { countAtOrBelow } from './arrays'

function scramble(word: number): number {
  word = Math.imul(word ^ (word >>> 16), 0x21f0aaad)
  word = Math.imul(word ^ (word >>> 15), 0x735a2d97)
  return word ^ (word >>> 15)
}

/** The sfc32 generator. Each (seed, stream) pair is its own sequence, so work splits freely over threads. */
export class Random {
  private readonly state = new Int32Array(4)

  constructor(seed: number, stream = 0) {
    this.state.set([scramble(seed + 0x9e3779b9), scramble(stream + 0x7f4a7c15), 0x243f6a88, 1])
    for (let i = 0; i < 16; i++) this.word()
  }

  word(): number {
    const state = this.state
    const result = (state[0] + state[1] + state[3]++) | 0
    state[0] = state[1] ^ (state[1] >>> 9)
    state[1] = state[2] + (state[2] << 3)
    state[2] = ((state[2] << 21) | (state[2] >>> 11)) + result
    return result
  }

  /** Uniform on the open interval (0, 1). */
  uniform(): number {
    return ((this.word() >>> 0) + 0.5) / 2 ** 32
  }

  below(count: number): number {
    return Math.floor(this.uniform() * count)
  }

  normal(): number {
    return Math.sqrt(2 * this.exponential()) * Math.cos(2 * Math.PI * this.uniform())
  }

  exponential(): number {
    return -Math.log(this.uniform())
  }

  /** Marsaglia and Tsang's method. */
  gamma(shape: number): number {
    if (shape <= 0) return 0
    if (shape === 1) return this.exponential()
    if (shape < 1) return this.gamma(shape + 1) * this.uniform() ** (1 / shape)
    const d = shape - 1 / 3
    for (;;) {
      const z = this.normal()
      const root = 1 + z / Math.sqrt(9 * d)
      const v = root * root * root
      if (!(v > 0)) continue
      const draw = this.uniform()
      // Their squeeze settles most draws without a logarithm.
      if (draw < 1 - 0.0331 * z * z * z * z || Math.log(draw) < 0.5 * z * z + d - d * v + d * Math.log(v))
        return d * v
    }
  }

  /** Exact for any count: a beta draw places the middle order statistic and halves the problem. */
  binomial(count: number, probability: number): number {
    if (count <= 16) {
      let hits = 0
      for (let i = 0; i < count; i++) if (this.uniform() < probability) hits++
      return hits
    }
    const rank = Math.floor(count / 2) + 1
    const lower = this.gamma(rank)
    const middle = lower / (lower + this.gamma(count + 1 - rank))
    return middle >= probability
      ? this.binomial(rank - 1, probability / middle)
      : rank + this.binomial(count - rank, (probability - middle) / (1 - middle))
  }

  poisson(mean: number): number {
    if (mean > 16) {
      const rank = Math.floor(mean * 0.875)
      const arrival = this.gamma(rank)
      return arrival < mean ? rank + this.poisson(mean - arrival) : this.binomial(rank - 1, mean / arrival)
    }
    let count = 0
    for (let time = this.exponential(); time < mean; time += this.exponential()) count++
    return count
  }
}

/** Draws an index with probability proportional to its weight. */
export function indexSampler(weights: ArrayLike<number>): (random: Random) => number {
  const cumulative = new Float64Array(weights)
  for (let i = 1; i < cumulative.length; i++) cumulative[i] += cumulative[i - 1]
  const total = cumulative[cumulative.length - 1]
  return (random) => Math.min(countAtOrBelow(cumulative, random.uniform() * total), cumulative.length - 1)
}
