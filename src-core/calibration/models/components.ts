import { sum } from '../../numerics/arrays'
import { logAddExp } from '../../numerics/elementary'
import type { LogDensities } from '../../readout/readout'
import { fromFrame, type Frame } from '../frame'
import { outlierDensity } from './background'
import { Kernel } from './kernel'
import type { ComponentParameters } from './model'

/** The values of u that counts can take, within the frame's range. */
export function countLattice(frame: Frame): number[] {
  const ends = frame.range.map((u) => fromFrame(frame, u, 0)[0])
  const lattice: number[] = []
  for (let k = Math.max(0, Math.floor(Math.min(...ends))); k <= Math.max(...ends); k++) {
    lattice.push((k - frame.origin[0]) * frame.along[0])
  }
  return lattice
}

export function componentLogDensities(
  { components, outliers }: ComponentParameters,
  frame: Frame
): LogDensities {
  const kernels = components.map((component) => new Kernel(component, component.tail, frame.dimensions))
  if (frame.counts && frame.step > 0.02) {
    const lattice = countLattice(frame)
    for (const kernel of kernels) {
      const mass = frame.step * sum(lattice.map((u) => kernel.density(kernel.squaredDistance(u, 0))))
      if (mass > 0.3) kernel.norm /= mass
    }
  }
  const minus = Float64Array.from(components, ({ weight }) => weight.minus)
  const plus = Float64Array.from(components, ({ weight }) => weight.plus)

  // With no outliers to rest on, Gaussian densities underflow far out and must be summed as logarithms.
  if (outliers.minus === 0 && outliers.plus === 0) {
    const [logMinus, logPlus] = [minus, plus].map((weights) =>
      weights.map((weight, k) => Math.log(weight) + Math.log(kernels[k].norm))
    )
    return (u, v, out) => {
      out[0] = out[1] = -Infinity
      for (let k = 0; k < kernels.length; k++) {
        const log = -0.5 * kernels[k].squaredDistance(u, v)
        if (minus[k] > 0) out[0] = logAddExp(out[0], log + logMinus[k])
        if (plus[k] > 0) out[1] = logAddExp(out[1], log + logPlus[k])
      }
    }
  }
  const stray = outlierDensity(frame)
  return (u, v, out) => {
    const background = stray(u, v)
    let givenMinus = outliers.minus * background
    let givenPlus = outliers.plus * background
    for (let k = 0; k < kernels.length; k++) {
      const density = kernels[k].density(kernels[k].squaredDistance(u, v))
      givenMinus += minus[k] * density
      givenPlus += plus[k] * density
    }
    out[0] = Math.log(givenMinus)
    out[1] = Math.log(givenPlus)
  }
}
