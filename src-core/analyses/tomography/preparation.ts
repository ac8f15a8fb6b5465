import type { Calibration } from '../../calibration/calibration'
import { estimatedPreparationErrors } from '../../calibration/preparation'
import { formatFixed } from '../../numbers'
import type { Warning } from '../../values'
import { transformed } from '../populations/joint/products'
import { linearEstimate } from './linear'
import { paritiesIn, type Measurement } from './measurement'
import type { Tomography } from './result'
import { overlap, type Paulis } from './states'

// A calibration's wrongly prepared shots pass for readout errors, and correcting for those makes a state seem purer than it is.

export function withoutPreparationError(
  measurements: Measurement[],
  state: Paulis,
  target: Paulis | null,
  calibrations: Calibration[]
): Tomography['preparationRemoved'] {
  const errors = calibrations.map(estimatedPreparationErrors)
  if (errors.every((own) => !own)) return null
  const maps = errors.map((own) => {
    const [minus, plus] = [own?.minus.value ?? 0, own?.plus.value ?? 0]
    return [
      [1, 0],
      [plus - minus, 1 - minus - plus]
    ]
  })
  const { paulis } = linearEstimate(
    measurements.map((each) => ({ ...each, parities: transformed(paritiesIn(state, each), maps) }))
  )
  return { fidelity: target && overlap(paulis, target), purity: overlap(paulis, paulis) }
}

/** Judged by the fidelity, or without a target by the purity. */
export function preparationWarnings({
  soft,
  preparationRemoved
}: Pick<Tomography, 'soft' | 'preparationRemoved'>): Warning[] {
  const name = soft.fidelity ? 'fidelity' : 'purity'
  const [{ low, high }, removed] = [soft.fidelity ?? soft.purity, preparationRemoved?.[name] ?? null]
  if (removed === null || (removed >= low && removed <= high)) return []
  return [
    {
      code: 'relative-to-calibration',
      message: `The state is relative to the calibration's states as they were prepared, and those were not pure. Without their preparation error the ${name} is about ${formatFixed(removed, 3)}, beyond its interval. Herald the calibration to make its states purer.`
    }
  ]
}
