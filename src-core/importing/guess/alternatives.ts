import { InputError } from '../../errors'
import { likely, type Proposal } from '../proposal'
import { calibrationPoints } from './calibration-points'
import { columnsAsStates, numberedKeys } from './columns-as-states'
import type { Rule, Lead } from './lead'
import { interleavedRows, runsOfRows } from './interleaved-rows'
import { magnitudeAndPhase } from './magnitude-and-phase'
import { otherArrays, otherAxisRoles } from './other-axes'
import { otherLabels, labelDigits } from './other-labels'
import { otherSignals, heralds } from './other-signals'
import { stateAttributes, filesAsStates, unlabelledMix } from './states'
import { settingInFileNames } from './swept-column'
import { tableOfTraces, interleavedSamples } from './time-axis'

const answers: Rule = ({ problem }) => problem?.answers.map((choices) => likely(choices)) ?? []

/** In the order of the guess's steps: the arrays, their axes, the sweep, the states and the signal. */
const RULES: Rule[] = [
  ...[
    answers,
    otherArrays,
    tableOfTraces,
    interleavedSamples,
    otherAxisRoles,
    settingInFileNames,
    calibrationPoints
  ],
  ...[stateAttributes, filesAsStates, otherLabels, labelDigits, columnsAsStates, numberedKeys],
  ...[interleavedRows, runsOfRows, unlabelledMix, magnitudeAndPhase, otherSignals, heralds]
]

/** What each step of a guess could be instead. */
export function alternativesTo(lead: Lead): Proposal[][] {
  return RULES.map((rule) => {
    try {
      return rule({ ...lead, notes: [] })
    } catch (error) {
      // A rule that cannot make sense of the file has nothing to propose.
      if (error instanceof InputError) return []
      throw error
    }
  })
}
