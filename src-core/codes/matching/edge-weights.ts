import { InputError } from '../../errors'
import { eitherOf, type MatchingGraph } from './graph'

/**
 * Weights are whole, even numbers of steps, held in doubles, so the search adds and halves them exactly. The step is
 * the same for every graph, so a huge weight does not coarsen the others.
 */
export const STEPS_PER_UNIT = 2 ** 21
/** Larger finite weights count as this one, which leaves room for exact sums of thousands. */
const LARGEST_WEIGHT = 1e6
/** Odds below this are near to underflow. */
const SMALLEST_ODDS = 1e-290
/** Stands in a table for a weight that nothing has needed yet. */
const UNKNOWN = -1

const stepsOf = (weight: number): number =>
  weight === Infinity
    ? Infinity
    : 2 * Math.floor(Math.min(weight, LARGEST_WEIGHT) * (STEPS_PER_UNIT / 2) + 0.5)

/** As `eitherOf`, for odds p/(1 − p). */
const eitherOdds = (a: number, b: number): number => (a + b) / (1 + a * b)

/**
 * What the edges weigh before a shot says anything. An edge with p above ½ has a negative weight. It is taken as
 * flipped, and the search decides whether to flip it back, which has the chance 1 − p and a positive weight.
 */
class Prior {
  /** The odds of each edge's less likely state, so at most 1. */
  readonly odds: Float64Array
  /** Each edge's weight in steps, or UNKNOWN if it depends on the shot. */
  readonly resting: Float64Array
  /** Equals `resting` between shots. */
  readonly table: Float64Array
  /** The edges with p above ½, and the same as a 1 for each. */
  readonly likelyEdges: number[] = []
  readonly isLikely: Uint8Array

  constructor(probabilities: Float64Array, dependsOnShot: (edge: number) => boolean) {
    this.odds = probabilities.map((p) => (p > 0.5 ? (1 - p) / p : p / (1 - p)))
    this.resting = this.odds.map((odds, edge) => (dependsOnShot(edge) ? UNKNOWN : stepsOf(-Math.log(odds))))
    this.table = this.resting.slice()
    this.isLikely = Uint8Array.from(probabilities, (p) => Number(p > 0.5))
    this.isLikely.forEach((isLikely, edge) => isLikely && this.likelyEdges.push(edge))
  }
}

/** The weights |ln((1 − p)/p)| of one shot. Each is worked out when it is first needed. */
export class EdgeWeights {
  /** The weights in steps. A negative entry is not known yet: `compute` gives it. */
  table: Float64Array
  private readonly graph: MatchingGraph
  /** Without the misreads, which each shot adds. They have q ≤ ½, so they never change a weight's sign. */
  private readonly soft: Prior
  /** With the misreads at `rates`. */
  private fixed: Prior
  private readonly rates: Float64Array
  /** This shot's: `soft` if it has `llrs`, or else `fixed`. */
  private prior: Prior
  private llrs: Float64Array | null = null
  /** The chance of each edge that the first pass of a correlated matching implies. It is 0 between shots. */
  private readonly implied: Float64Array
  /** Each edge's odds in this shot without `implied`, if `isChanged` has it. */
  private readonly shotOdds: Float64Array
  /** The first `changes` are the edges that this shot has written to, each once, and `isChanged` marks them. */
  private readonly changed: Int32Array
  private readonly isChanged: Uint8Array
  private changes = 0

  constructor(graph: MatchingGraph) {
    const { starts } = graph.measurementsOn
    const edges = graph.probabilities.length
    this.graph = graph
    this.soft = new Prior(graph.probabilities, (edge) => starts[edge + 1] > starts[edge])
    this.prior = this.fixed = new Prior(graph.probabilities, () => false)
    this.table = this.prior.table
    this.rates = new Float64Array(graph.measurements)
    this.implied = new Float64Array(edges)
    this.shotOdds = new Float64Array(edges)
    this.changed = new Int32Array(edges)
    this.isChanged = new Uint8Array(edges)
  }

  /** The edges that count as flipped before the search starts. */
  get likelyEdges(): readonly number[] {
    return this.prior.likelyEdges
  }

  setMisreadRates(rates: ArrayLike<number>): void {
    const { probabilities, measurementsOn } = this.graph
    this.requireOneEach(rates.length, 'misread rates')
    const wrong = Array.from(rates).findIndex((rate) => !(rate >= 0 && rate <= 1))
    if (wrong >= 0)
      throw new InputError(
        `The misread rate of measurement ${wrong} is ${rates[wrong]}. It must lie between 0 and 1.`
      )
    this.rates.set(rates)
    const combined = probabilities.map((p, edge) => {
      for (let i = measurementsOn.starts[edge]; i < measurementsOn.starts[edge + 1]; i++)
        p = eitherOf(p, rates[measurementsOn.items[i]])
      return p
    })
    this.fixed = new Prior(combined, () => false)
  }

  /** Forgets the last shot. Without `llrs`, the new one has the fixed misread rates. */
  startShot(llrs: Float64Array | null): void {
    if (llrs) this.requireOneEach(llrs.length, 'LLRs')
    const { table, changed, isChanged, implied } = this
    const { resting } = this.prior
    for (let i = 0; i < this.changes; i++) {
      const edge = changed[i]
      table[edge] = resting[edge]
      implied[edge] = 0
      isChanged[edge] = 0
    }
    this.changes = 0
    this.llrs = llrs
    this.prior = llrs ? this.soft : this.fixed
    this.table = this.prior.table
  }

  steps(edge: number): number {
    const known = this.table[edge]
    return known < 0 ? this.compute(edge) : known
  }

  compute(edge: number): number {
    this.touch(edge)
    const implied = this.implied[edge]
    const odds = eitherOdds(this.shotOdds[edge], implied / (1 - implied))
    const weight = odds > SMALLEST_ODDS ? Math.max(0, -Math.log(odds)) : this.hugeWeight(edge)
    return (this.table[edge] = stepsOf(weight))
  }

  /**
   * Takes it that `edge` has flipped. An error or a misread that flips it together with others then has the chance
   * P(that cause)/P(edge), which makes those others lighter. Edges with p above ½ take no part.
   */
  assumeFlipped(edge: number): void {
    if (this.prior.isLikely[edge]) return
    const { partners, jointProbabilities, measurementsOn, edgesOf } = this.graph
    this.touch(edge)
    const odds = this.shotOdds[edge]
    if (odds <= SMALLEST_ODDS) return
    const inverse = (1 + odds) / odds
    for (let i = partners.starts[edge]; i < partners.starts[edge + 1]; i++)
      this.imply(partners.items[i], jointProbabilities[i] * inverse)
    for (let i = measurementsOn.starts[edge]; i < measurementsOn.starts[edge + 1]; i++) {
      const measurement = measurementsOn.items[i]
      for (let j = edgesOf.starts[measurement]; j < edgesOf.starts[measurement + 1]; j++)
        if (edgesOf.items[j] !== edge) this.imply(edgesOf.items[j], this.misreadChance(measurement) * inverse)
    }
  }

  private imply(edge: number, chance: number): void {
    if (chance <= this.implied[edge] || this.prior.isLikely[edge]) return
    this.touch(edge)
    this.implied[edge] = Math.min(chance, 0.5)
    this.table[edge] = UNKNOWN
  }

  private misreadChance(measurement: number): number {
    return this.llrs ? 1 / (1 + Math.exp(Math.abs(this.llrs[measurement]))) : this.rates[measurement]
  }

  /** Lists the edge as changed, and finds its `shotOdds`. */
  private touch(edge: number): void {
    if (this.isChanged[edge]) return
    const { llrs } = this
    let odds = this.prior.odds[edge]
    if (llrs) {
      const { starts, items } = this.graph.measurementsOn
      for (let i = starts[edge]; i < starts[edge + 1]; i++) {
        const llr = llrs[items[i]]
        if (Number.isNaN(llr))
          throw new InputError(
            `The LLR of measurement ${items[i]} is not a number. Leave out shots with missing values.`
          )
        odds = eitherOdds(odds, Math.exp(-Math.abs(llr)))
      }
    }
    this.shotOdds[edge] = odds
    this.isChanged[edge] = 1
    this.changed[this.changes++] = edge
  }

  /** The weight of an edge whose odds underflow. Such small odds simply add, which is done in their logarithms. */
  private hugeWeight(edge: number): number {
    const { starts, items } = this.graph.measurementsOn
    let weight = -Math.log(this.prior.odds[edge])
    for (let i = starts[edge]; this.llrs && i < starts[edge + 1]; i++) {
      const other = Math.abs(this.llrs[items[i]])
      if (other < Infinity) weight = Math.min(weight, other) - Math.log1p(Math.exp(-Math.abs(weight - other)))
    }
    return weight
  }

  private requireOneEach(count: number, what: string): void {
    if (count !== this.graph.measurements)
      throw new InputError(
        `There are ${count} ${what} for ${this.graph.measurements} measurements. Give one for each.`
      )
  }
}
