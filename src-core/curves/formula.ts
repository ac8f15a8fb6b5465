import { UsageError } from '../errors'
import {
  degreeOf,
  evaluatorOf,
  FORMULA_LIMITS,
  parseFormula,
  type Evaluate,
  type Formula
} from './formula-parser'
import { searchedStarts } from './formula-search'
import type { CurveModel, Extent } from './model'
import { main, reported } from './models/parts'

/** As many parameters as the formula is linear in together. */
function linearIndices({ expression, names }: Formula): number[] {
  return names.reduce<number[]>((linear, _, index) => {
    const tried = [...linear, index]
    return degreeOf(expression, (leaf) => leaf.kind === 'parameter' && tried.includes(leaf.index)) <= 1
      ? tried
      : linear
  }, [])
}

/** The change of a parameter that would move the curve by its own height, to first order. Its unit is not known. */
function scaleOf(value: Evaluate, index: number, { y, swept }: Extent, parameters: number[]): number {
  const curve = swept.map((x) => value(x, parameters))
  const height = curve.reduce((most, each) => Math.max(most, Math.abs(each - curve[0])), 0) || y
  const size = Math.abs(parameters[index]) || 1
  let step = 1e-4 * size
  // A step that is lost in rounding grows, and one that goes beyond first order shrinks.
  for (let attempt = 0; attempt < 6; attempt++) {
    const moved = parameters.with(index, parameters[index] + step)
    const change =
      swept.reduce((most, x, i) => Math.max(most, Math.abs(value(x, moved) - curve[i])), 0) / height
    if (change > 1e-9 && change < 0.1) return step / change
    step *= change <= 1e-9 ? 1e4 : 1e-3
  }
  return size
}

/** Whether two sets of parameters give the same curve, at places of every size that the parameters suggest. */
function isSameCurve(value: Evaluate, one: number[], other: number[]): boolean {
  const places = one.flatMap((each) => [each, 1 / each, Math.sqrt(Math.abs(each))].map(Math.abs))
  const pairs = places
    .flatMap((at) => [0.37 * at, 1.01 * at])
    .map((x) => [value(x, one), value(x, other)])
    .filter((pair) => pair.some(Number.isFinite))
  return pairs.length > 0 && pairs.every(([a, b]) => Math.abs(a - b) <= 1e-9 * Math.abs(a))
}

/**
 * Brings each phase between −π and π, and makes a parameter positive where its sign has no meaning: T in exp(−(x/T)²), or
 * f together with φ in cos(fx + φ).
 */
function plainest(value: Evaluate, linear: number[], found: number[]): number[] {
  const firstAlike = (parameters: number[], rivals: number[][]): number[] =>
    rivals.find((rival) => isSameCurve(value, parameters, rival)) ?? parameters
  const signed = found.reduce((parameters, _, index) => {
    if (parameters[index] >= 0 || linear.includes(index)) return parameters
    const flipped = parameters.with(index, -parameters[index])
    const pairs = parameters.flatMap((each, other) => (other === index ? [] : [flipped.with(other, -each)]))
    const isPlain = (rival: number[]): boolean =>
      rival.every((each, k) => k >= index || each === parameters[k] || linear.includes(k))
    return firstAlike(parameters, [flipped, ...pairs.filter(isPlain)])
  }, found)
  return signed.reduce((parameters, each, index) => {
    const wrapped = each - 2 * Math.PI * Math.round(each / (2 * Math.PI))
    return firstAlike(parameters, [parameters.with(index, wrapped)])
  }, signed)
}

/** The model of a formula in x that the user typed. Every other name is a parameter, and is reported. */
export function formulaModel(text: string): CurveModel {
  const formula = parseFormula(text)
  const { expression, names } = formula
  if (degreeOf(expression, ({ kind }) => kind === 'x') === 0)
    throw new UsageError('The formula does not hold x. Write x for the swept value, as in a*exp(-x/T)+c.')
  if (names.length === 0)
    throw new UsageError(
      'The formula has nothing to fit. Write a name for each unknown, as in a*exp(-x/T)+c.'
    )
  if (names.length > FORMULA_LIMITS.parameters)
    throw new UsageError(
      `The formula has ${names.length} parameters: ${names.join(', ')}. Write numbers for some, to leave ${FORMULA_LIMITS.parameters} or fewer.`
    )
  const value = evaluatorOf(expression)
  const linear = linearIndices(formula)
  return {
    name: 'formula',
    title: 'Formula',
    formula: text.trim(),
    parameters: names.map((name, index) => ({
      name,
      bounds: [-Infinity, Infinity],
      isLinear: linear.includes(index),
      scale: (extent, parameters) => scaleOf(value, index, extent, parameters)
    })),
    quantities: names.map((name, index) => main(reported(index, name, name, ''))),
    value,
    starts(points, held = new Map()) {
      return searchedStarts(this, points, held)
    },
    canonical: (parameters) => plainest(value, linear, parameters)
  }
}
