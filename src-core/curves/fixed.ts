import { UsageError } from '../errors'
import type { CurveModel, Quantity } from './model'

function holdableKeys({ quantities }: CurveModel): string[] {
  return quantities.filter(({ parameter }) => parameter).map(({ key }) => key)
}

function formThatHolds(model: CurveModel, keys: string[]): CurveModel | undefined {
  return [model, model.otherForm].find(
    (form) => form && keys.every((key) => holdableKeys(form).includes(key))
  )
}

/** The value of each held parameter, by its place. */
function heldParameters(model: CurveModel, fixed: Record<string, number>): Map<number, number> {
  const held = new Map<number, number>()
  for (const { key, parameter } of model.quantities) {
    if (!parameter || !Object.hasOwn(fixed, key)) continue
    const value = parameter.at(fixed[key])
    const [min, max] = model.parameters[parameter.index].bounds
    if (!Number.isFinite(value) || value < min || value > max)
      throw new UsageError(
        `${key} cannot be ${fixed[key]} in ${model.formula}. Fix it at a value that it can take, or leave it free.`
      )
    held.set(parameter.index, value)
  }
  return held
}

/** The model with some of its quantities held at given values. Their parameters are no longer among its own. */
export function withFixed(original: CurveModel, fixed: Record<string, number>): CurveModel {
  const keys = Object.keys(fixed)
  if (keys.length === 0) return original
  const model = formThatHolds(original, keys)
  if (!model) {
    const known = holdableKeys(original.otherForm ?? original)
    const others = keys.filter((key) => !known.includes(key))
    throw new UsageError(
      `${others.join(' and ')} cannot be fixed in ${original.formula}. Choose among ${known.join(', ')}.`
    )
  }
  const held = heldParameters(model, fixed)
  const free = model.parameters.map((_, index) => index).filter((index) => !held.has(index))
  if (free.length === 0)
    throw new UsageError('Every parameter is fixed, so there is nothing to fit. Leave at least one free.')
  const template = model.parameters.map((_, index) => held.get(index) ?? 0)
  const whole = (own: number[]): number[] => {
    const all = template.slice()
    for (let k = 0; k < free.length; k++) all[free[k]] = own[k]
    return all
  }
  const freeOf = (all: number[]): number[] => free.map((index) => all[index])
  const narrowed = ({ parameter, ...quantity }: Quantity): Quantity =>
    Object.hasOwn(fixed, quantity.key)
      ? { ...quantity, fixedAt: fixed[quantity.key], of: () => fixed[quantity.key] }
      : {
          ...quantity,
          of: (own) => quantity.of(whole(own)),
          parameter: parameter && { ...parameter, index: free.indexOf(parameter.index) }
        }
  const { simpler } = original
  const canSimplify = simpler && formThatHolds(simpler, keys) && keys.length < simpler.parameters.length
  return {
    name: model.name,
    title: model.title,
    formula: model.formula,
    parameters: free.map((index) => ({
      ...model.parameters[index],
      scale: (extent, own) => model.parameters[index].scale(extent, whole(own))
    })),
    quantities: model.quantities.map(narrowed),
    value: (x, own, isInterleaved) => model.value(x, whole(own), isInterleaved),
    starts: (points) => model.starts(points, held).map(freeOf),
    canonical(own, swept) {
      const all = model.canonical?.(whole(own), swept)
      return all && [...held].every(([index, value]) => all[index] === value) ? freeOf(all) : own
    },
    simpler: canSimplify ? withFixed(simpler, fixed) : undefined
  }
}
