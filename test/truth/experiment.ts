// Whole experiments drawn at random, with all that is true of them.
import { InputError } from '../../src-core/errors'
import { linearSpace, normalised, sum } from '../../src-core/numerics/arrays'
import { indexSampler, Random } from '../../src-core/numerics/random'
import { otherState, perState } from '../../src-core/values'
import { fit, histogramOf } from '../support/simulate'
import { between, logBetween, PLATFORMS, sometimes } from './readouts'

const PLATFORM_DRAWS = [...Object.keys(PLATFORMS), 'transmon', 'counts']

export const scaled = (parts, factor) => parts.map((part) => ({ ...part, weight: part.weight * factor }))

/** Draws one of the parts, and a shot from it: [x, y, the state that it leaves]. */
export function sampler(parts) {
  const index = indexSampler(parts.map(({ weight }) => weight))
  return (random) => {
    const part = parts[index(random)]
    return [...part.draw(random), part.ends]
  }
}

export function shotsOf(parts, count, isPlane, random) {
  const index = indexSampler(parts.map(({ weight }) => weight))
  const [x, y] = [new Float64Array(count), new Float64Array(count)]
  for (let i = 0; i < count; i++) [x[i], y[i]] = parts[index(random)].draw(random)
  return { x, y: isPlane ? y : null, weight: null, width: null }
}

export function mixOf(states, plusShare) {
  return [...scaled(states.minus, 1 - plusShare), ...scaled(states.plus, plusShare)]
}

/** ε₋ and ε₊ of a threshold on these states. */
export function errorsOfCut(states, { angle, value, plusAbove }) {
  return perState((state) => {
    const side = plusAbove === (state === 'plus') ? -1 : 1
    return sum(states[state].map((part) => part.weight * part.beyond(angle, value, side)))
  })
}

/** The chance of each node under each state. */
export function massesOf(states, nodes) {
  return perState((state) => {
    const parts = states[state].map((part) => normalised(nodes.map(([x, y]) => part.density(x, y))))
    return nodes.map((_, i) =>
      parts.reduce((total, masses, k) => total + states[state][k].weight * masses[i], 0)
    )
  })
}

function binEdges({ nodes, isWhole, noise }, random) {
  const [from, to] = [nodes[0][0], nodes.at(-1)[0]]
  if (isWhole) return linearSpace(-0.5, to + 0.5, to + 2)
  return linearSpace(from, to, Math.ceil((to - from) / (noise * between(random, 0.1, 0.6))))
}

/** `readout.parts` are the pure states, and `prepared` those that the calibration's labels stand for. */
export function drawExperiment(seed) {
  const random = new Random(seed, 7000)
  const platform = PLATFORM_DRAWS[random.below(PLATFORM_DRAWS.length)]
  const isLabelled = random.uniform() < 0.75
  // Without labels, peaks that overlap much are refused, which would leave too few to judge.
  const snr = logBetween(random, isLabelled || random.uniform() < 0.15 ? 0.01 : 0.7, 50)
  const shots = Math.round(logBetween(random, 100, random.uniform() < 0.4 ? 1e6 : 1e5))
  const readout = PLATFORMS[platform](random, snr)
  const hasErrors = isLabelled && random.uniform() < 0.6
  const preparation = perState(() => (hasErrors ? sometimes(random, 0.85, 0.001, 0.08) : 0))
  const prepared = perState((state) => [
    ...scaled(readout.parts[state], 1 - preparation[state]),
    ...scaled(readout.parts[otherState(state)], preparation[state])
  ])
  const isEven = random.uniform() < 0.5
  const plusShare = isEven ? 0.5 : between(random, isLabelled ? 0.2 : 0.04, isLabelled ? 0.8 : 0.96)
  const edges = !readout.isPlane && random.uniform() < 0.3 ? binEdges(readout, random) : null
  const scale = [
    snr < 0.2 ? 'r < 0.2' : snr < 3 ? 'r 0.2 to 3' : 'r > 3',
    shots < 1000 ? 'under 10³ shots' : shots < 30_000 ? '10³ to 3×10⁴ shots' : 'over 3×10⁴ shots'
  ]
  const regions = [
    platform,
    ...scale,
    isLabelled ? 'labelled' : 'unlabelled',
    edges ? 'histograms' : 'single shots',
    isEven ? 'equal shares' : 'unequal shares',
    ...(hasErrors ? ['preparation error'] : []),
    ...(readout.physics.leakage ? ['leakage'] : []),
    ...(readout.parts.plus.some(({ ends }) => ends === 'minus') ? ['decay'] : [])
  ]
  return {
    seed,
    platform,
    snr,
    shots,
    isLabelled,
    readout,
    preparation,
    prepared,
    plusShare,
    edges,
    scale,
    regions
  }
}

/** As the experiment records its shots: singly, or in its bins. */
export function recorded({ readout, edges }, parts, count, random) {
  const sample = shotsOf(parts, count, readout.isPlane, random)
  return edges ? histogramOf(sample, edges) : sample
}

/** Null where Softshot refuses the shots. */
export function calibrationOf(experiment) {
  const { seed, shots, isLabelled, prepared, plusShare } = experiment
  const random = new Random(seed, 7001)
  const countOf = (state) => Math.round(2 * shots * (state === 'plus' ? plusShare : 1 - plusShare))
  try {
    if (isLabelled)
      return fit(perState((state) => recorded(experiment, prepared[state], countOf(state), random)))
    const unlabelled = recorded(experiment, mixOf(prepared, plusShare), 2 * shots, random)
    return fit({ unlabelled }, 'auto', { plusPeak: 'high' })
  } catch (error) {
    if (error instanceof InputError) return null
    throw error
  }
}
