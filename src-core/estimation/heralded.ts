import type { Calibration } from '../calibration/calibration'
import { mismatchWarnings } from '../calibration/diagnostics/mismatch'
import { heraldOdds, keptUpTo, oddsAgainstGround } from '../calibration/heralding'
import { InputError } from '../errors'
import { formatPercent } from '../numbers'
import { sum } from '../numerics/arrays'
import type { Group } from '../shots/sample'
import type { Warning } from '../values'

export interface Heralded {
  /** For each qubit. */
  groups: Group[][]
  findings: { shots?: { heraldedOut: number } }
  warnings: Warning[]
}

const shotsIn = (groups: Group[]): number => sum(groups.map(({ sample }) => sample.x.length))

function unheraldedWarnings(calibrations: Calibration[]): Warning[] {
  if (!calibrations.some(({ heralding }) => heralding)) return []
  const message =
    "The calibration's shots were heralded and these are not, so the populations here include what heralding would remove. To remove it, name the herald."
  return [{ code: 'not-heralded', message, hint: { herald: null } }]
}

function heraldedWarnings(calibrations: Calibration[], kept: number): Warning[] {
  const found = [
    kept < 0.5 ** calibrations.length && {
      code: 'herald-rejects-most',
      message: `The herald says ground for only ${formatPercent(kept, 2)} of the shots. Check its columns, and that it is read with the calibration's settings.`
    },
    calibrations.some(({ heralding }) => !heralding) && {
      code: 'calibration-not-heralded',
      message:
        "These shots are heralded and the calibration's were not, so they may be purer than its states, which pushes the estimates outward. Herald the calibration too."
    }
  ]
  return found.filter((warning) => warning !== false)
}

function mismatchedHeralds(groups: Group[][], calibrations: Calibration[]): Warning[] {
  return groups.flatMap((own, qubit) => {
    const heralds = own.flatMap(({ sample: { herald } }) =>
      herald ? { ...herald, weight: null, width: null } : []
    )
    const subject = groups.length > 1 ? `the heralds of qubit ${qubit + 1}` : 'the heralds'
    return mismatchWarnings(calibrations[qubit], heralds, subject).map((warning) => ({
      ...warning,
      message: `${warning.message} A herald must be read with the calibration's settings.`
    }))
  })
}

/** Keeps the shots for which every qubit's herald says ground. Shots without heralds pass as they are. */
export function heralded(groups: Group[][], calibrations: Calibration[]): Heralded {
  if (!groups[0][0]?.sample.herald)
    return { groups, findings: {}, warnings: unheraldedWarnings(calibrations) }
  const all = shotsIn(groups[0])
  const judges = calibrations.map((calibration) => oddsAgainstGround(calibration, all))
  const worst = groups[0].map((_, point) =>
    groups
      .map((own, qubit) => heraldOdds(own[point].sample, judges[qubit]))
      .reduce((most, odds) => most.map((each, shot) => Math.max(each, odds[shot])))
  )
  const kept = groups.map((own) =>
    own.map((group, i) => ({ ...group, sample: keptUpTo(group.sample, worst[i], 0) }))
  )
  const empty = kept[0].find(({ sample }) => sample.x.length === 0)
  if (empty) {
    throw new InputError(
      `No shot${empty.key === null ? '' : ` at ${empty.key}`} has a herald that says ground. Check the herald's columns.`,
      { hint: { herald: null } }
    )
  }
  const left = shotsIn(kept[0])
  return {
    groups: kept,
    findings: { shots: { heraldedOut: all - left } },
    warnings: [...mismatchedHeralds(groups, calibrations), ...heraldedWarnings(calibrations, left / all)]
  }
}
