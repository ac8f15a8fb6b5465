import type { Expansion } from '../numerics/levenberg-marquardt'

/** What some shots say about the curve's height, near a given height. Both numbers add up over shots. */
export interface Pull {
  /** ∂ ln L/∂y. Over the information, it is how far the shots lie above that height. */
  score: number
  information: number
}

/** The first and second derivatives of −ln L. */
export interface Derivatives {
  /** By the curve's height at each point. */
  slope: number[]
  information: number[]
  /** By that height and each unknown of the readout. */
  cross: number[][]
  /** By the unknowns of the readout alone. */
  readout: Expansion
}

/** The likelihood of a sweep's shots, given the curve's height at each point and the unknowns of the readout. */
export interface Evidence {
  /** The unknowns of the readout, as they are known before the fit. */
  readout: number[]
  /** Each point's height by itself. */
  heights(readout: number[]): number[]
  /** −ln L, but for a constant. */
  cost(curve: number[], readout: number[]): number
  /** A search needs the curvature that the counts show. Errors rest on the expected one, the Fisher information. */
  derivatives(curve: number[], readout: number[], use: 'search' | 'errors'): Derivatives
  /** For each point, that of each of its groups. */
  pulls(curve: number[], readout: number[]): Pull[][]
}

export function totalPull(pulls: Pull[]): Pull {
  return pulls.reduce((a, b) => ({ score: a.score + b.score, information: a.information + b.information }))
}
