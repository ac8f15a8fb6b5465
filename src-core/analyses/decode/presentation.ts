import { formatRoughPercent, plural } from '../../numbers'
import type { Presentation } from '../analysis'
import type { Decoding } from './result'
import { decodingSheet } from './sheet'

export const presentation: Presentation<Decoding> = {
  sheet: ({ value }) => decodingSheet(value),
  glance({ measured, disagreements }) {
    const errors = measured?.at(-1)
    return {
      figure: errors
        ? `${formatRoughPercent(errors.soft.value)} wrong, against ${formatRoughPercent(errors.thresholded.value)}`
        : plural(disagreements, 'disagreement')
    }
  },
  methods: (decodings) => [
    decodings.some(({ settings }) => settings.repeated) &&
      'Repeated readouts were decoded with a two-state hidden Markov model, on the analog outcomes and on the bits alike.',
    decodings.some(({ flipIntervals }) => flipIntervals) &&
      'Flip probabilities were fitted to the binned records and calibration shots together, with 95% profile-likelihood intervals.',
    decodings.some(({ paired }) => paired) &&
      "Errors on labelled records carry Wilson intervals, and the decoders were compared with McNemar's exact test."
  ]
}
