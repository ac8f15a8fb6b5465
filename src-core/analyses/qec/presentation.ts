import { formatRate } from '../../numbers'
import type { Presentation } from '../analysis'
import type { CodeDecoding } from './result'
import { codeSheet } from './sheet'

export const presentation: Presentation<CodeDecoding> = {
  sheet: ({ value }) => codeSheet(value),
  glance({ logicalError: { soft, thresholded }, source }) {
    if (thresholded.value === 0) return { figure: 'no error seen' }
    const against = formatRate(thresholded.value, 2)
    return {
      figure:
        source === 'bits'
          ? `error ${against}`
          : `${soft.value > 0 ? formatRate(soft.value, 2) : 'none'}, against ${against}`
    }
  },
  methods: (results) => [
    "Detection events were decoded by exact minimum-weight matching on the circuit's detector error model.",
    results.some(({ source }) => source !== 'bits') &&
      "Soft matching weighted each measurement's edge by the chance 1/(1 + e^|LLR|) that this outcome was misread, and thresholded matching by the measurement's mean misread rate for the bit that was read, on the same shots.",
    results.some(({ settings }) => settings.correlated) && 'Both decoders used two-pass correlated matching.',
    results.some(({ isForecast }) => isForecast) &&
      "Forecasts simulated the circuit with analog outcomes drawn from the readout's distributions, with real flips during the readout kept apart from misreads."
  ],
  // A project keeps the files that were settings. A script has them already.
  json({ settings, ...result }) {
    const [circuit, dem, sweepBits] = [settings.circuit, settings.dem, settings.sweepBits].map((files) =>
      files?.map(({ name }) => name)
    )
    return { settings: { ...settings, circuit, dem, sweepBits }, ...result }
  }
}
