import { formatFixed, plural } from '../../numbers'
import type { Presentation } from '../analysis'
import type { Populations } from './result'
import { leadingQuantity, populationsSheet } from './sheet'

function keyFigure({ groups }: Populations): string {
  if (groups.length > 1) return plural(groups.length, 'point')
  const { label, soft } = leadingQuantity(groups[0])
  const width = soft.high - soft.low
  return width > 2 ? 'too few shots' : `${label} ${formatFixed(soft.value, width < 0.05 ? 3 : 2)}`
}

export const presentation: Presentation<Populations> = {
  sheet: ({ value }) => populationsSheet(value),
  glance: (result) => ({ figure: keyFigure(result) }),
  methods: (results) => [
    results.some(({ qubits }) => !qubits) &&
      'The populations of three levels were estimated by constrained maximum likelihood, from the analog shots and from the assigned levels with their assignment matrix.',
    results.some(({ independence }) => independence === 'not-needed') &&
      "Joint populations and Z correlators were corrected for crosstalk by inverting the response of the products of the qubits' scores to all prepared joint states, for the analog shots and for the bits. The populations are the nearest probabilities.",
    results.some(({ qubits, independence }) => qubits && independence !== 'not-needed') &&
      "Joint populations were estimated by constrained maximum likelihood, and Z correlators as mean products of each qubit's unbiased score, from the analog shots and from the corrected bits. Both assume independent readouts.",
    "The populations are relative to the calibration's states as they were prepared, and their 95% intervals include its uncertainty."
  ]
}
