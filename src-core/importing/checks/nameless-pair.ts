import { likely } from '../proposal'
import { qubitGroups } from '../mapping'
import { channelsGoTheirOwnWays, channelsMoveTogether, statesMoveTogether } from '../pair-evidence'
import { hasNamelessPair, namelessAxis, pairAsQubits, pairAsState } from '../recasting'
import type { Check, Finding, Trial } from './check'

/** The axis that is read as I and Q may hold the states. */
function againstTheState({ mapping, choices, tables, parts }: Trial, pair: number): Finding | undefined {
  const state = namelessAxis(tables, mapping.stateColumn)
  if (!state || choices.stateColumn || channelsMoveTogether(parts)) return undefined
  const cast = `Axis ${state.axis} is read as the state and axis ${pair} as I and Q`
  const remedy = `If axis ${pair} holds the state, say so; if it holds I and Q, name it as the column axis.`
  const common = {
    hint: { stateColumn: `axis${pair}`, columnAxis: pair },
    remedies: [likely(pairAsState(mapping, state))]
  }
  if (state.length === 2 && statesMoveTogether(parts))
    return { ...common, message: `${cast}, yet the states are correlated, and I and Q are not. ${remedy}` }
  const isCustomary = tables[0].axes.every(({ axis }) => axis < pair)
  if (state.length === 2 || isCustomary) return undefined
  const message = `${cast}, but they could as well be three qubits in two states. ${remedy}`
  return { ...common, message, isLikelyRight: true }
}

/** An axis of length 2 that only a convention makes I and Q. */
export const namelessPair: Check = (trial) => {
  const { mapping, choices, purpose, parts } = trial
  const isChosen = choices.signal || choices.stateColumns || choices.columnAxis !== undefined
  const pair = mapping.columnAxis
  if (purpose !== 'calibration' || isChosen || pair === null || !hasNamelessPair(mapping)) return []
  const finding = againstTheState(trial, pair)
  if (finding) return [finding]
  if (!channelsGoTheirOwnWays(parts)) return []
  const [[first, second]] = qubitGroups(mapping)
  return [
    {
      message: `"${first}" and "${second}" are read as I and Q, but do not share their noise or their decays. If axis ${pair} runs over qubits, name it as the qubit; if it holds I and Q, as the column axis.`,
      hint: { qubit: `axis${pair}`, columnAxis: pair },
      remedies: [likely(pairAsQubits(mapping))]
    }
  ]
}
