import { formatFixed } from '../../numbers'
import { formatWithPrefix } from '../../shots/units'

// A cut as a cell of a table that lists many.

export function angleText(angle: number): string {
  return formatFixed(angle, 3)
}

export function thresholdText(value: number, plusAbove: boolean, unit: string): string {
  return `O ${plusAbove ? '≥' : '<'} ${formatWithPrefix(value, unit, 4)}`
}
