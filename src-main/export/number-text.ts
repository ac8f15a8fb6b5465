// Numbers as text, straight into bytes. The text is exactly that of String(), which takes several times as long.

/** No number's text is longer, nor reaches further with the scraps that it may leave behind its end. */
export const LONGEST_NUMBER = 32

const LEAST_EXPONENT = -6
const MINUS = 45
const POINT = 46
const ZERO = 48
const FOUR_ZEROS = 0x30303030

const TABLES = {
  tens: Float64Array.from({ length: 23 }, (_, power) => Number(`1e${power}`)),
  decades: Float64Array.from({ length: 23 }, (_, i) => Number(`1e${i + LEAST_EXPONENT}`)),
  /** Half the distance between neighbouring numbers, for each value of the exponent's bits. */
  halfSteps: Float64Array.from({ length: 2048 }, (_, bits) => 2 ** (bits - 1076)),
  /** The two characters of each number below 100. */
  pairs: Uint16Array.from({ length: 100 }, (_, i) => ZERO + Math.floor(i / 10) + 256 * (ZERO + (i % 10))),
  bits: new DataView(new ArrayBuffer(8))
}

function writeEightDigits(bytes: DataView, at: number, whole: number, pairs: Uint16Array): void {
  const upper = (whole / 10_000) | 0
  const lower = whole - 10_000 * upper
  const first = (upper * 5243) >> 19
  const third = (lower * 5243) >> 19
  bytes.setInt32(at, pairs[first] | (pairs[upper - 100 * first] << 16), true)
  bytes.setInt32(at + 4, pairs[third] | (pairs[lower - 100 * third] << 16), true)
}

/** What rounding takes from the product of two numbers, by Dekker's method. */
function lostInProduct(a: number, b: number): number {
  const aHigh = 134217729 * a - (134217729 * a - a)
  const bHigh = 134217729 * b - (134217729 * b - b)
  return aHigh * bHigh - a * b + aHigh * (b - bHigh) + (a - aHigh) * bHigh + (a - aHigh) * (b - bHigh)
}

function writeSlowly(bytes: DataView, at: number, value: number): number {
  const text = String(value)
  for (let i = 0; i < text.length; i++) bytes.setUint8(at + i, text.charCodeAt(i))
  return at + text.length
}

/** Writes the fewest digits that read back as the same number, and returns where they end. */
function writeFraction(bytes: DataView, start: number, values: Float64Array, index: number): number {
  const { tens: powers, decades, halfSteps, pairs, bits } = TABLES
  const value = values[index]
  const size = Math.abs(value)
  bits.setFloat64(0, size)
  const top = bits.getInt32(0)
  // Below a power of two the numbers lie twice as close.
  if (
    !(size >= 1e-6 && size < 1e15) ||
    Math.floor(size) === size ||
    ((top & 0xfffff) | bits.getInt32(4)) === 0
  )
    return writeSlowly(bytes, start, value)
  let exponent = (((top >> 20) - 1023) * 1233) >> 12
  // Choices that the processor cannot foresee are made by arithmetic.
  exponent += +(size >= decades[exponent + 1 - LEAST_EXPONENT])

  // The number is scaled to 17 digits before the point, and held as the first nine and the rest.
  const scale = powers[16 - exponent]
  let first = Math.floor(size * scale * 1e-8)
  const rest = size * scale - first * 1e8 + lostInProduct(size, scale)
  const leeway = halfSteps[top >> 20] * scale
  const hundreds = 100 * Math.floor(rest * 0.01 + 0.5)
  const tens = 10 * Math.floor(rest * 0.1 + 0.5)
  const ones = Math.floor(rest + 0.5)
  const offHundreds = Math.abs(hundreds - rest)
  const offTens = Math.abs(tens - rest)
  const isShort = +(offTens < leeway)
  let last = offHundreds < leeway ? hundreds : ones + isShort * (tens - ones)
  const isCloseCall =
    Math.abs(offHundreds - leeway) < 1e-6 ||
    Math.abs(offTens - leeway) < 1e-6 ||
    offTens > 4.999999 ||
    Math.abs(ones - rest) > 0.499999
  const carry = last < 0 ? -1 : last >= 1e8 ? 1 : 0
  first += carry
  last -= carry * 1e8
  if (isCloseCall || first < 1e8 || first >= 1e9) return writeSlowly(bytes, start, value)

  bytes.setUint8(start, MINUS)
  const at = start + +(value < 0)
  const digits = at + 1 - (exponent & (exponent >> 31))
  bytes.setInt32(at, FOUR_ZEROS)
  bytes.setInt32(at + 4, FOUR_ZEROS)
  const leading = ((first | 0) / 100_000_000) | 0
  bytes.setUint8(digits, ZERO + leading)
  writeEightDigits(bytes, digits + 1, (first | 0) - 100_000_000 * leading, pairs)
  writeEightDigits(bytes, digits + 9, last | 0, pairs)
  for (let place = at; place <= at + exponent; place++) bytes.setUint8(place, bytes.getUint8(place + 1))
  bytes.setUint8(at + 1 + (exponent < 0 ? 0 : exponent), POINT)
  let end = digits + 17 - isShort
  while (bytes.getUint8(end - 1) === ZERO) end--
  return end
}

/** Writes one of the values from `at` on, and returns where it ends. A value passed alone would be boxed. */
export function writeNumber(bytes: DataView, at: number, values: Float64Array, index: number): number {
  const whole = values[index] | 0
  if (whole !== values[index] || whole < 0 || whole >= 1e8) return writeFraction(bytes, at, values, index)
  let padded = whole
  let end = at + 8
  for (; padded < 10_000_000 && end > at + 1; end--) padded *= 10
  writeEightDigits(bytes, at, padded, TABLES.pairs)
  return end
}
