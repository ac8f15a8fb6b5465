import { SMALL_DRIFT } from '../../estimation/drift-sensitivity'
import { relativeMove, type Purified } from '../../estimation/relative'
import { formatCount, formatInterval, formatNumber } from '../../numbers'
import { HELP } from '../../presentation/glossary'
import { fact, present, type Fact } from '../../presentation/sheet'
import type { Estimation, GroupEstimate } from './result'

export const REMOVED_LABEL = 'Soft-decoded, preparation error removed'
/** A move by this share of the way to an interval's end shows in the printed digits. */
const VISIBLE_MOVE = 0.25

/** Every group's estimate with the preparation error removed, or none if that changes none visibly. */
export function removedColumn(groups: GroupEstimate[]): Purified[] {
  const differs = groups.some((group) => Math.abs(relativeMove(group)) > VISIBLE_MOVE)
  return differs ? groups.flatMap(({ preparationRemoved }) => preparationRemoved ?? []) : []
}

function driftFact({ groups, driftOffset }: Estimation): Fact | null {
  if (driftOffset === undefined) return null
  const most = groups.reduce((largest, { driftShift = 0 }) => Math.max(largest, Math.abs(driftShift)), 0)
  return fact(
    'Sensitivity to drift',
    `s moves by ${groups.length > 1 ? 'up to' : 'about'} ${formatNumber(most, 2)} for an offset of ${SMALL_DRIFT} noise widths`,
    `That is ${formatNumber(driftOffset, 2)} in O. So small a drift since the calibration is rarely detected, and the intervals leave it out.`
  )
}

export function relativeFact({ settings }: Pick<Estimation, 'settings'>): Fact {
  return settings.removePreparationError
    ? fact('Relative to', 'pure states', "The calibration's preparation error is removed.")
    : fact(
        'Relative to',
        "the calibration's prepared states",
        'P(+) = 0 means as much + as the calibration had in its − shots, thermal population included; likewise for 1.'
      )
}

export function heraldedFact({ shots }: Pick<Estimation, 'shots'>): Fact | undefined {
  return shots && fact('Heralded out', formatCount(shots.heraldedOut), HELP.heraldedOut)
}

/** What the estimates are relative to, and what would move them. */
export function meaningFacts(estimation: Estimation): Fact[] {
  const { groups } = estimation
  const [removed] = groups.length === 1 ? removedColumn(groups) : []
  return present([
    removed &&
      fact(
        'P(+), preparation error removed',
        formatInterval(removed.plusProbability),
        "It assumes that calibration shots in the other state's peak were prepared wrongly, not misread."
      ),
    heraldedFact(estimation),
    relativeFact(estimation),
    driftFact(estimation)
  ])
}
