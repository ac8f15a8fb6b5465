// Cells such as 0, 00 and 01 look like numbers. Where two spellings would become one number, the column holds labels.
import type { NamedArray } from '../../../src-core/importing/source'
import { toLabels } from '../arrays'
import { LIMITS } from '../limits'

/** The digits of a whole number that starts with a needless zero; else 0. */
export function paddedWidth(text: string): number {
  return /^0\d{1,14}$/.test(text) ? text.length : 0
}

/** `widths` has the `paddedWidth` of each value. */
export function withSpellingsApart(array: NamedArray, widths: Uint8Array | undefined): NamedArray {
  const { values, imaginary, labels } = array
  if (!widths || labels || imaginary || values.some((value) => value < 0 || value % 1 > 0)) return array
  const known = new Map<number, number>()
  const isSpeltTwice = values.some((value, row) => {
    if (!known.has(value) && known.size < LIMITS.labels) known.set(value, widths[row])
    return !Number.isNaN(value) && (known.get(value) ?? widths[row]) !== widths[row]
  })
  if (!isSpeltTwice) return array
  const texts = Array.from(values, (value, row) =>
    Number.isNaN(value) ? '' : String(value).padStart(widths[row], '0')
  )
  return { ...array, ...toLabels(texts) }
}
