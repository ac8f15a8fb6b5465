import { formatInterval, formatNumber } from '../../numbers'
import { secondsIn } from '../../shots/durations'
import { prefixedFor } from '../../shots/units'
import { mapInterval, type Decoder } from '../../values'
import type { Curve, Parameter } from './result'

// A fitted parameter as a physicist would write it.

/** The unit in which a value of this size reads best, and the factor that takes it there. A frequency along a time is in hertz. */
function scaleOf(
  { dimension, unit }: Parameter,
  { sweep }: Curve,
  size: number
): { unit: string; factor: number } {
  const seconds = sweep.unit ? secondsIn(sweep.unit) : undefined
  if (!seconds && dimension !== 'x') return { unit, factor: 1 }
  if (dimension !== 'x' && dimension !== '1/x') return { unit, factor: 1 }
  const [base, factor] = !seconds ? [unit, 1] : dimension === 'x' ? ['s', seconds] : ['Hz', 1 / seconds]
  const prefixed = prefixedFor(Math.abs(size * factor), base)
  return prefixed ? { unit: prefixed.unit, factor: factor / 10 ** prefixed.exponent } : { unit: base, factor }
}

/** "40.0 µs (38.6–41.4)", "> 120 µs" or "not determined". Both methods share the soft fit's unit. */
export function parameterText(parameter: Parameter, curve: Curve, decoder: Decoder = 'soft'): string {
  const { soft, bound, isFixed } = parameter
  const limit = bound && ('atLeast' in bound ? bound.atLeast : bound.atMost)
  const interval = parameter[decoder]
  const { unit, factor } = scaleOf(parameter, curve, soft?.value ?? limit ?? interval?.value ?? 1)
  const suffix = unit && ` ${unit}`
  if (interval)
    return (
      formatInterval(
        mapInterval(interval, (each) => each * factor),
        suffix
      ) + (isFixed ? ', fixed' : '')
    )
  if (decoder !== 'soft' || !bound) return 'not determined'
  return `${'atLeast' in bound ? '>' : '<'} ${formatNumber(Number(limit) * factor, 2)}${suffix}`
}

/** "T₁ = 40.0 µs (38.6–41.4)" */
export function statement(parameter: Parameter, curve: Curve): string {
  const joint = parameter.soft ? ' = ' : parameter.bound ? ' ' : ' is '
  return `${parameter.label}${joint}${parameterText(parameter, curve)}`
}

export function mainParameters({ parameters }: Curve): Parameter[] {
  return Object.values(parameters).filter(({ isMain }) => isMain)
}
