import { InputError } from '../../errors'
import { possible, type Proposal } from '../proposal'
import { arrayAxes } from './array-axes'
import { calibrationPoints } from './calibration-points'
import { columnsAsStates } from './columns-as-states'
import { filesAsStates } from './files-as-states'
import { heralds } from './heralds'
import { interleavedRows } from './interleaved-rows'
import { interleavedSamples } from './interleaved-samples'
import { labelDigits } from './label-digits'
import { magnitudeAndPhase } from './magnitude-and-phase'
import { numberedKeys } from './numbered-keys'
import { otherArrays } from './other-arrays'
import { otherLabels } from './other-labels'
import { otherSignals } from './other-signals'
import type { Lead, Rule } from './rule'
import { runsOfRows } from './runs-of-rows'
import { settingInFileNames } from './setting-in-file-names'
import { stateAttributes } from './state-attributes'
import { swappedAxes } from './swapped-axes'
import { tableOfTraces } from './table-of-traces'
import { unlabelledMix } from './unlabelled-mix'
import { wordsAsStates } from './words-as-states'

const answers: Rule = ({ problem }) =>
  problem?.answers.map((choices, i) => possible(choices, 1 - 0.1 * i)) ?? []

/** A new layout of files is one more rule here. Their order plays no part. */
const RULES: Rule[] = [
  answers,
  arrayAxes,
  swappedAxes,
  calibrationPoints,
  columnsAsStates,
  filesAsStates,
  heralds,
  interleavedRows,
  interleavedSamples,
  labelDigits,
  magnitudeAndPhase,
  numberedKeys,
  otherArrays,
  otherLabels,
  otherSignals,
  runsOfRows,
  settingInFileNames,
  stateAttributes,
  tableOfTraces,
  unlabelledMix,
  wordsAsStates
]

export function proposalsOn(lead: Lead): Proposal[] {
  return RULES.flatMap((rule) => {
    try {
      return rule({ ...lead, notes: [] })
    } catch (error) {
      // A rule that cannot make sense of the file has nothing to propose.
      if (error instanceof InputError) return []
      throw error
    }
  })
}
