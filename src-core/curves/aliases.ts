import type { Points } from './model'
import { gridStep } from './spacing'

export interface Aliases {
  /** Half the rate at which the sweep samples the curve. */
  nyquist: number
  /** The lowest other frequencies that fit the points exactly as well, in rising order. */
  aliases: number[]
}

/**
 * On an even grid, a fringe at `frequency` cannot be told from one at any multiple of the sampling rate plus or minus it.
 * Gives null for uneven spacing. No spacing tells the sign of a frequency, as long as the phase is free.
 */
export function aliasesOf({ x }: Pick<Points, 'x'>, frequency: number): Aliases | null {
  const step = gridStep(x)
  if (step === null) return null
  const rate = 1 / step
  const lowest = Math.abs(frequency - rate * Math.round(frequency / rate))
  const aliases = [lowest, rate - lowest, rate + lowest].filter(
    (each) => Math.abs(each - Math.abs(frequency)) > 1e-9 * rate
  )
  return { nyquist: rate / 2, aliases }
}
