import { formatNumber } from '../numbers'
import type { Warning } from '../values'
import { aliasesOf } from './aliases'
import type { Finding } from './intervals'
import type { Points, Quantity } from './model'
import type { CurveFit } from './result'

/** A model is said not to fit below this p-value. */
const MISFIT = 0.003

interface Outcome {
  /** The main quantities of the model that was asked for. */
  main: Quantity[]
  /** Those of them that the fitted model lacks have none. */
  findings: Map<string, Finding>
  goodness: CurveFit['goodness']
  hasSignal: boolean
  points: Points
}

function undetermined({ label }: Quantity, finding: Finding | undefined): string[] {
  if (!finding)
    return [
      `${label} is not determined: the points do not show that oscillation, so the fit leaves it out. One that is too weak to show could have any frequency, higher or lower.`
    ]
  if (finding.interval) return []
  const pinned = finding.isPinned ? ' The best fit lies at the end of the range that the model allows.' : ''
  const what = !finding.bound
    ? 'is not determined by this sweep'
    : `has only ${'atLeast' in finding.bound ? 'a lower' : 'an upper'} bound from this sweep`
  return [`${label} ${what}.${pinned}`]
}

function rivalled({ label }: Quantity, finding: Finding | undefined): string[] {
  if (finding?.rival === undefined) return []
  return [
    `${label} is ambiguous: another fit, in which it is ${formatNumber(finding.rival)}, is nearly as good.`
  ]
}

/** The data cannot show aliasing, so it is said wherever the spacing allows it. */
function aliased({ label, unit }: Quantity, finding: Finding | undefined, points: Points): string[] {
  const found = unit === '1/x' && finding?.interval && aliasesOf(points, finding.interval.value)
  if (!found || !finding.interval || finding.interval.high < found.nyquist / 2) return []
  const others = found.aliases.map((each) => formatNumber(each)).join(' or ')
  return [
    `${label} is ambiguous: with fewer than four points a period it may be an alias. These evenly spaced points fit ${others} exactly as well, beyond their Nyquist frequency of ${formatNumber(found.nyquist)}.`
  ]
}

export function curveWarnings({ main, findings, goodness, hasSignal, points }: Outcome): Warning[] {
  const { pValue, chiSquare, degreesOfFreedom } = goodness
  const misfit = {
    code: 'curve-misfit',
    message: `The model does not fit: the points depart from it systematically (χ² = ${formatNumber(chiSquare)} for ${degreesOfFreedom} degrees of freedom). Its parameters may not mean what their names say.`
  }
  const noSignal = {
    code: 'curve-no-signal',
    message:
      'There is no signal: a constant describes the points as well as the model does, so no parameter is reported.'
  }
  if (!hasSignal) return [pValue < MISFIT ? misfit : noSignal]
  const about = (sentences: typeof rivalled): string =>
    main.flatMap((quantity) => sentences(quantity, findings.get(quantity.key))).join(' ')
  return [
    ...(pValue < MISFIT ? [misfit] : []),
    { code: 'curve-undetermined', message: about(undetermined) },
    {
      code: 'curve-ambiguous',
      message: about((...each) => [...rivalled(...each), ...aliased(...each, points)])
    }
  ].filter(({ message }) => message)
}
