import { withUnit, type Axis } from './figure'
import { formatNumber } from '../numbers'

type Key = string | number | null

/** A sweep's axis, and each point's place on it. Named points, and those that share a value, stand in their order. */
export function sweepAxis(keys: Key[], name: string, unit: string): { axis: Axis; x: number[] } {
  const isNumeric = keys.every((key) => typeof key === 'number') && new Set(keys).size === keys.length
  return isNumeric
    ? { axis: { label: withUnit(name, unit) }, x: keys }
    : {
        axis: { label: name, whole: true, categories: keys.map((key) => keyText(key, 5)) },
        x: keys.map((_, i) => i)
      }
}

export function keyText(key: Key, digits = 10): string {
  return typeof key === 'number' ? formatNumber(key, digits) : String(key)
}

/** A column's name as people know it: `file:amp` is the amp in the files' names. */
export function sweptName(by: string | null): string {
  return by?.replace(/^file:/, '') ?? 'Group'
}
