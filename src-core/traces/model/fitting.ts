import { clamp, times } from '../../numerics/arrays'
import { perState, STATES, type Pair } from '../../values'
import type { Batch } from '../batch'
import type { Chain } from './chain'
import type { LevelsFit, TraceModel } from './model'
import { Paths } from './paths'

const FASTEST_RATE = 2
const PSEUDO_COUNT = 0.5
/** A rate that keeps moving the same way is pushed further, since plain steps crawl when the signal is weak. */
const PUSH = 0.7
/** Steps that shrink faster than this are not crawling, and a push would overshoot. */
const CRAWL = 0.5

/** Expectation maximisation of one kind of model, over as many of a batch's shots as each round asks for. */
export class Fitting {
  /** Of the model before the last round, for each shot. */
  logLikelihood = -Infinity
  /** The last change in each rate's logarithm, with and without the push. */
  private readonly moves = [0, 0, 0]
  private readonly plainMoves = [0, 0, 0]

  constructor(
    readonly batch: Batch,
    readonly levelsFit: LevelsFit,
    private chain: Chain,
    private readonly starts: Pair<number>,
    private plusChance: Pair<number>
  ) {}

  get model(): TraceModel {
    return {
      chain: this.chain,
      levels: this.levelsFit.levels,
      starts: this.starts,
      plusChance: this.plusChance
    }
  }

  /** Traces each shot's paths, and returns the mean log-likelihood. */
  private visit(shots: number, see: (paths: Paths, shot: number) => void): number {
    const { batch, levelsFit, starts } = this
    const paths = new Paths(this.chain, batch.length)
    const evidence = new Float64Array(batch.length)
    const priors = STATES.map((label) =>
      times(3, (state) =>
        state === starts.plus
          ? this.plusChance[label]
          : state === starts.minus
            ? 1 - this.plusChance[label]
            : 0
      )
    )
    let total = 0
    for (let shot = 0; shot < shots; shot++) {
      total +=
        levelsFit.weigh(shot, evidence) + paths.trace(evidence, priors[Math.max(0, batch.labels[shot])])
      levelsFit.absorb(shot, paths.high)
      see(paths, shot)
    }
    return total / shots
  }

  /** Returns what the round before gained in log-likelihood, over all its shots. */
  round(shots: number, see?: (paths: Paths, shot: number) => void): number {
    const { batch, chain } = this
    const [visits, departures, seen, asPlus] = times(4, () => [0, 0, 0])
    const before = this.logLikelihood
    let staying: number[] = []
    this.logLikelihood = this.visit(shots, (paths, shot) => {
      for (let state = 0; state < 3; state++) {
        visits[state] += paths.visits[state]
        departures[state] += paths.departures[state]
      }
      const label = Math.max(0, batch.labels[shot])
      seen[label]++
      asPlus[label] += paths.first[this.starts.plus]
      if (shot === 0) staying = times(3, (state) => paths.step[4 * state])
      see?.(paths, shot)
    })
    const rates = chain.rates.map((rate, state) => {
      if (visits[state] === 0) return rate
      const move = Math.log((departures[state] + PSEUDO_COUNT) / (visits[state] + 1) / (1 - staying[state]))
      const isCrawling = this.plainMoves[state] !== 0 && move / this.plainMoves[state] > CRAWL
      this.moves[state] = move + (isCrawling ? PUSH * clamp(this.moves[state], -0.5, 0.5) : 0)
      this.plainMoves[state] = move
      return Math.min(FASTEST_RATE, rate * Math.exp(this.moves[state]))
    })
    this.chain = { ...chain, rates }
    this.plusChance = perState((state) => {
      const label = batch.labels[0] < 0 ? 0 : STATES.indexOf(state)
      return (asPlus[label] + PSEUDO_COUNT) / (seen[label] + 1)
    })
    this.levelsFit.update(chain.kind === 'tunnelling')
    return shots * (this.logLikelihood - before)
  }

  /** Rounds until two in a row gain next to nothing. */
  converge(shots: number, mostRounds: number): void {
    this.logLikelihood = -Infinity
    this.plainMoves.fill(0)
    for (let round = 0, idle = 0; round < mostRounds && idle < 2; round++)
      idle = Math.abs(this.round(shots)) < 1 ? idle + 1 : 0
  }
}
