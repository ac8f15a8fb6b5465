import { arrayFamilies } from '../complete/arrays'
import { possible } from '../proposal'
import type { Rule } from './rule'

export const FAMILIES_TO_TRY = 3

/** The shots are in other arrays than those that look likeliest. */
export const otherArrays: Rule = ({ files: { sources }, choices }) =>
  sources[0].lineMap || Object.keys(choices).some((key) => key !== 'fileStates')
    ? []
    : arrayFamilies(sources[0], FAMILIES_TO_TRY)
        .slice(1)
        .map((arrays) => possible({ arrays }, -1))
