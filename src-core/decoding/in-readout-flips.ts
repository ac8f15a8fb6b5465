import type { Calibration } from '../calibration/calibration'
import { fromFrame, toU } from '../calibration/frame'
import { modelNamed } from '../calibration/models'
import { clamp, sum } from '../numerics/arrays'
import { projection, readsPlus } from '../readout/threshold'
import { perState, type Pair } from '../values'

/** For a qubit that starts a readout in each state, the chance that it flipped during it. */
export interface InReadoutFlips {
  mean: Pair<number>
  givenSignal(x: number, y: number): Pair<number>
  /** For the bits 0 and 1. */
  givenBit: Pair<number>[]
}

const NEVER = { minus: 0, plus: 0 }
const NO_FLIPS: InReadoutFlips = { mean: NEVER, givenSignal: () => NEVER, givenBit: [NEVER, NEVER] }

/** From the calibration's physical model. A shot between the two peaks, for one, has probably decayed. */
export function inReadoutFlips({ members, merit, frame, threshold }: Calibration): InReadoutFlips {
  const member = members.find(({ model }) => model === merit.physicalModel)
  const nodes = member && modelNamed(member.model).transitions?.(member.parameters, frame)
  if (!nodes || nodes.length < 2) return NO_FLIPS
  const project = projection(threshold)
  const meanOver = (some: typeof nodes): Pair<number> =>
    perState(
      (state) =>
        sum(some.map(({ density, flipped }) => density[state] * flipped[state])) /
          sum(some.map(({ density }) => density[state])) || 0
    )
  const uOf = toU(frame)
  const step = nodes[1].u - nodes[0].u
  return {
    mean: meanOver(nodes),
    givenSignal: (x, y) =>
      nodes[clamp(Math.round((uOf(x, y) - nodes[0].u) / step), 0, nodes.length - 1)].flipped,
    givenBit: [false, true].map((bit) =>
      meanOver(nodes.filter(({ u }) => readsPlus(threshold, project(...fromFrame(frame, u, 0))) === bit))
    )
  }
}
