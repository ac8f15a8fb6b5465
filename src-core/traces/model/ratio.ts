import type { Fitted, Reducer } from '../filter'
import { Backward } from './backward'
import { transitionsOf } from './chain'
import type { Levels, TraceModel } from './model'
import { odds } from './odds'
import { followerWithOffset } from './offset-ratio'
import { countEvidence } from './photons'
import { ratioWithRingDown } from './ring-down'
import { forget, unmixed, Whitener, type GaussianLevels } from './whitening'

/** A sample's log-likelihood ratio of high to low is linear in the samples, once the memory is taken out. */
function linearEvidence(levels: Levels): { weights: Float64Array; bias: Float64Array; memory: number[] } {
  if (levels.noise === 'poisson') return { ...countEvidence(levels), memory: [] }
  const { precision, memory, mix, centre } = levels
  const whitener = new Whitener(levels)
  const [{ gap }, { length }] = [whitener, precision]
  const atZero = whitener.of(new Float64Array(centre.length))
  const bias = new Float64Array(length)
  gap.forEach((own, at) => (bias[at % length] += own * (atZero[at] - own / 2)))
  const weights = unmixed(
    Array.from(gap, (own, at) => own * precision[at % length]),
    mix
  )
  return { weights: Float64Array.from(weights), bias, memory }
}

/** The result is overwritten by the next one. */
function evidenceReader(levels: Levels): (trace: Float64Array) => Float64Array {
  const { weights, bias, memory } = linearEvidence(levels)
  const [evidence, fresh, { length }] = [
    new Float64Array(bias.length),
    new Float64Array(weights.length),
    bias
  ]
  return (trace) => {
    if (memory.length > 0) forget(fresh, trace, memory, length)
    const values = memory.length > 0 ? fresh : trace
    for (let t = 0; t < length; t++) evidence[t] = weights[t] * values[t] + bias[t]
    for (let at = length; at < weights.length; at++) evidence[at - length] += weights[at] * values[at]
    return evidence
  }
}

function hasOffset(levels: Levels): levels is GaussianLevels {
  return levels.noise === 'gaussian' && levels.offsetVariance > 0
}

/** The running log-likelihood ratio of + to −, by a forward recursion from each one's first state. */
export function followerOf(model: TraceModel): Fitted['follow'] {
  const { levels, chain, starts } = model
  if (hasOffset(levels)) return followerWithOffset(model, levels)
  const read = evidenceReader(levels)
  const step = Float64Array.from(transitionsOf(chain))
  return (trace, outputs) => {
    const s00 = step[0]
    const s01 = step[1]
    const s10 = step[3]
    const s11 = step[4]
    const s20 = step[6]
    const s21 = step[7]
    const s22 = step[8]
    const evidence = read(trace)
    let m0 = Number(starts.minus === 0)
    let m1 = Number(starts.minus === 1)
    let m2 = Number(starts.minus === 2)
    let p0 = Number(starts.plus === 0)
    let p1 = Number(starts.plus === 1)
    let p2 = Number(starts.plus === 2)
    for (let t = 0; t < evidence.length; t++) {
      const ratio = odds(evidence[t])
      m1 *= ratio
      p1 *= ratio
      const scale = 1 / (m0 + m1 + m2)
      outputs[t] = Math.log((p0 + p1 + p2) * scale)
      const nextM0 = (m0 * s00 + m1 * s10 + m2 * s20) * scale
      const nextP0 = (p0 * s00 + p1 * s10 + p2 * s20) * scale
      m1 = (m0 * s01 + m1 * s11 + m2 * s21) * scale
      p1 = (p0 * s01 + p1 * s11 + p2 * s21) * scale
      m2 = m2 < 1e-100 ? 0 : m2 * s22 * scale
      p2 = p2 < 1e-100 ? 0 : p2 * s22 * scale
      m0 = nextM0
      p0 = nextP0
    }
  }
}

/** The log-likelihood ratio of a whole trace. One backward recursion serves both first states. */
export function likelihoodRatio(model: TraceModel): Reducer {
  const { levels, chain, starts, ringDown } = model
  if (ringDown && levels.noise === 'gaussian') return ratioWithRingDown(model, levels, ringDown)
  if (hasOffset(levels)) {
    const follow = followerWithOffset(model, levels, true)
    const outputs = new Float64Array(levels.precision.length)
    return (trace) => (follow(trace, outputs), outputs[outputs.length - 1])
  }
  const { weights, bias, memory } = linearEvidence(levels)
  // The plainest traces need no pass of their own for the evidence.
  const isPlain =
    memory.length === 0 && weights.length === bias.length && weights.every((own) => own === weights[0])
  const read = isPlain ? null : evidenceReader(levels)
  const backward = isPlain
    ? new Backward(chain, weights[0], bias)
    : new Backward(chain, 1, new Float64Array(bias.length))
  return (trace) => {
    const likelihoods = backward.of(read ? read(trace) : trace)
    return Math.log(likelihoods[starts.plus] / likelihoods[starts.minus])
  }
}
