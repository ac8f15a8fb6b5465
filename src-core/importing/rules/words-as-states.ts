import { namesOf } from '../complete/draft'
import { groupsFor } from '../complete/signals'
import { differInDigits, quadraturePairs, qubitInName } from '../names'
import { possible } from '../proposal'
import { signalCandidates, type Rule } from './rule'

const WORD = /[a-z][a-z\d]*/gi
const MOST_COLUMNS = 200

function replacing(name: string, word: string, other: string): string {
  return name.replace(WORD, (own) => (own === word ? other : own))
}

/** The names come in pairs that differ in one word which the conventions do not know, as in I_ref and I_flipped. */
export const wordsAsStates: Rule = (lead) => {
  if (!lead.lacksLabels || lead.mapping.stateColumn !== null) return []
  const columns = signalCandidates(lead).slice(0, MOST_COLUMNS)
  const names = namesOf(columns)
  const words = [...new Set(names.flatMap((name) => name.match(WORD) ?? []))].filter(
    (word) => !qubitInName(word)
  )
  const holding = (word: string): string[] => names.filter((name) => name.match(WORD)?.includes(word))
  const halving = words.filter((word) => 2 * holding(word).length === names.length)
  return halving.flatMap((minus, i) =>
    halving
      .filter(
        (plus) =>
          !differInDigits([minus, plus]) && plus !== minus && quadraturePairs([minus, plus]).length === 0
      )
      .filter((plus) => holding(minus).every((name) => names.includes(replacing(name, minus, plus))))
      .map((plus) => {
        const own = groupsFor(
          lead,
          columns.filter(({ name }) => holding(minus).includes(name))
        )
        const others = own.map((group) => group.map((name) => replacing(name, minus, plus)))
        return possible({ stateColumns: { minus: own, plus: others } }, i < halving.indexOf(plus) ? 1 : 0.6)
      })
  )
}
