import type { Samples } from '../../../src-core/shots/traces'
import { labelCodes, type Values } from '../arrays'
import { textsOf, type Attributes } from '../attributes'

// The attribute conventions of the NetCDF User's Guide and of CF.

const FLOAT_FILL = 9.969209968386869e36
/** What NetCDF leaves where nothing was written. The 64-bit integers are rounded, as their values are. */
const DEFAULT_FILLS: Record<string, number | undefined> = {
  i1: -127,
  u1: 255,
  i2: -32767,
  u2: 65535,
  i4: -2147483647,
  u4: 4294967295,
  i8: -(2 ** 63),
  u8: 2 ** 64,
  f4: FLOAT_FILL,
  f8: FLOAT_FILL
}

export interface Conventions {
  /** The type to unpack the bytes as, which may differ in sign from the one that is stored. */
  code: string
  /** Marks what is missing, and then scales, in place. An imaginary part takes no offset. */
  apply(values: Float64Array, isImaginary?: boolean): Float64Array
  /** Nothing is scaled, and only the fill value can be missing. */
  isPlain: boolean
  hasFill(values: Samples): boolean
}

/** Some writers give their numbers as text. */
function numbersOf(attributes: Attributes, name: string): number[] {
  const { numbers = [], texts = [] } = attributes.get(name) ?? {}
  return numbers.length > 0
    ? numbers
    : texts
        .filter((text) => text.trim())
        .map(Number)
        .filter(Number.isFinite)
}

function validRange(attributes: Attributes): { low: number; high: number; isFloat: boolean } {
  const names = ['valid_range', 'valid_min', 'valid_max']
  const [range, [low = -Infinity], [high = Infinity]] = names.map((name) => numbersOf(attributes, name))
  const isFloat = names.some((name) => attributes.get(name)?.isFloat)
  return range.length === 2 ? { low: range[0], high: range[1], isFloat } : { low, high, isFloat }
}

/** Classic NetCDF has no unsigned types. `_Unsigned` stands in for them, or a valid range that only they reach. */
function meantCode(stored: string, attributes: Attributes): string {
  if (stored[0] === 'f') return stored
  const [declared = ''] = textsOf(attributes, '_Unsigned')
  if (/^(true|false)$/i.test(declared)) return (/true/i.test(declared) ? 'u' : 'i') + stored.slice(1)
  const { low, high, isFloat } = validRange(attributes)
  const span = 256 ** Number(stored.slice(1))
  return !isFloat && low >= 0 && high >= span / 2 && high < span ? `u${stored.slice(1)}` : stored
}

/** The number that the same bits give under `code`. */
function asType(value: number, code: string): number {
  if (code[0] === 'f') return code === 'f4' ? Math.fround(value) : value
  const span = 256 ** Number(code.slice(1))
  if (code[0] === 'u') return value < 0 && value >= -span / 2 ? value + span : value
  return value >= span / 2 && value < span ? value - span : value
}

function markUnwrittenEnd(values: Float64Array, fill: number): void {
  const end = values.findLastIndex((value) => value !== fill) + 1
  if (values.length - end > 1) values.fill(NaN, end)
}

/** Plain HDF5 has no default fill for integers, whose extremes are a converter's limits there. */
export function conventionsOf(stored: string, attributes: Attributes, isNetcdf: boolean): Conventions {
  const code = meantCode(stored, attributes)
  const typed = (value: number): number => (code === stored && code[0] !== 'f' ? value : asType(value, code))
  const declared = numbersOf(attributes, '_FillValue')
  const hasDefault = declared.length === 0 && (isNetcdf || stored[0] === 'f')
  const fallback = typed((hasDefault ? DEFAULT_FILLS[stored] : undefined) ?? NaN)
  // In a byte, or under another sign, the default is an ordinary value too. Only a run at the end is unwritten.
  const isOrdinary = code !== stored || stored.slice(1) === '1'
  const [fill = NaN] = isOrdinary || !hasDefault ? declared.map(typed) : [fallback]
  const missing = numbersOf(attributes, 'missing_value').map(typed)
  const [[scale = 1], [offset = 0]] = ['scale_factor', 'add_offset'].map((name) =>
    numbersOf(attributes, name)
  )
  const range = validRange(attributes)
  // A range in floats on packed integers is in the unpacked unit.
  const isRangeUnpacked = range.isFloat && code[0] !== 'f'
  const [low, high] = [range.low, range.high].map((bound) => (isRangeUnpacked ? bound : typed(bound)))
  const hasMissing = missing.length > 0
  const isPlain = !hasMissing && scale === 1 && offset === 0 && low === -Infinity && high === Infinity
  const hasFill = (values: Samples): boolean => !Number.isNaN(fill) && values.includes(fill)
  return {
    code,
    isPlain,
    hasFill: (values) =>
      hasFill(values) ||
      (isOrdinary && hasDefault && values.at(-1) === fallback && values.at(-2) === fallback),
    apply(values, isImaginary) {
      if (isOrdinary && hasDefault) markUnwrittenEnd(values, fallback)
      const shift = isImaginary ? 0 : offset
      if (isPlain && !hasFill(values)) return values
      for (let i = 0; i < values.length; i++) {
        const packed = values[i]
        const unpacked = packed * scale + shift
        const judged = isRangeUnpacked ? unpacked : packed
        const isMissing =
          packed === fill || judged < low || judged > high || (hasMissing && missing.includes(packed))
        values[i] = isMissing ? NaN : unpacked
      }
      return values
    }
  }
}

/** Text may declare a fill value too. */
export function withoutFillTexts(text: Values, attributes: Attributes): Values {
  const fills = ['_FillValue', 'missing_value'].flatMap((name) => textsOf(attributes, name))
  if (!text.labels?.some((label) => fills.includes(label))) return text
  return labelCodes(
    text.values,
    new Map(text.labels.map((label, i) => [i, fills.includes(label) ? '' : label]))
  )
}
