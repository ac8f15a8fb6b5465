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

function heightOf(curve: number[]): number {
  return curve.reduce((most, each) => Math.max(most, Math.abs(each - curve[0])), 0)
}

/** The change of a parameter that would move the curve by its own height, to first order. Its unit is not known. */
function scaleOf(value: Evaluate, index: number, { y, swept }: Extent, parameters: number[]): number {
  const curve = swept.map((x) => value(x, parameters))
  const height = heightOf(curve) || y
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

/** Whether two sets of parameters give the same values, but for the rounding of a phase of very many turns. */
function isSameCurve(value: Evaluate, swept: number[], one: number[], other: number[]): boolean {
  const curve = swept.map((x) => value(x, one))
  const height = heightOf(curve)
  return swept.every((x, i) => Math.abs(value(x, other) - curve[i]) < 1e-4 * height)
}

/**
 * Brings each phase between −π and π, and makes a parameter positive where its sign has no meaning: T in exp(−(x/T)²), or
 * a and f in a·cos(fx + φ), where φ makes up for either.
 */
function plainest(value: Evaluate, swept: number[], linear: number[], found: number[]): number[] {
  const firstAlike = (parameters: number[], rivals: number[][]): number[] =>
    rivals.find((rival) => isSameCurve(value, swept, parameters, rival)) ?? parameters
  const signed = found.reduce((parameters, _, index) => {
    if (parameters[index] >= 0 || linear.includes(index)) return parameters
    const flipped = parameters.with(index, -parameters[index])
    const pairs = parameters.flatMap((each, other) => (other === index ? [] : [flipped.with(other, -each)]))
    const isPlain = (rival: number[]): boolean =>
      rival.every((each, k) => k >= index || each === parameters[k] || linear.includes(k))
    return firstAlike(parameters, [flipped, ...pairs.filter(isPlain)])
  }, found)
  return signed.reduce((parameters, each, index) => {
    const wrapped = (phase: number): number[] =>
      parameters.with(index, phase - 2 * Math.PI * Math.round(phase / (2 * Math.PI)))
    const negative = linear.filter((other) => parameters[other] < 0 && other !== index)
    const turned = negative.map((other) => wrapped(each + Math.PI).with(other, -parameters[other]))
    return firstAlike(parameters, [...turned, wrapped(each)])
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
    canonical: (parameters, swept) => (swept ? plainest(value, swept, linear, parameters) : parameters)
  }
}
