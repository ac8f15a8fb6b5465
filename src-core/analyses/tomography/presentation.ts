import { formatFixed } from '../../numbers'
import type { Presentation } from '../analysis'
import type { Tomography } from './result'
import { leadingMerit, tomographySheet } from './sheet'

export const presentation: Presentation<Tomography> = {
  sheet: ({ value }) => tomographySheet(value),
  glance(result) {
    const { name, interval } = leadingMerit(result)
    return { figure: `${name} ${formatFixed(interval.value, interval.high - interval.low < 0.05 ? 3 : 2)}` }
  },
  methods: (results) => [
    'States were reconstructed by maximum likelihood over physical density matrices, from the analog shots and from the thresholded bits with their error rates. Both assume exact basis rotations and independent readouts.',
    results.some(({ soft }) => soft.fidelity) && 'The fidelity is ⟨ψ|ρ|ψ⟩.',
    "The 95% intervals rest on the unbiased linear estimate of the Pauli expectations, and include the calibration's uncertainty.",
    results.some(({ soft }) => soft.concurrence) &&
      "That of Wootters' concurrence spans parametric bootstraps at every rank that the data allow.",
    "The states are relative to the calibration's states as they were prepared."
  ]
}
