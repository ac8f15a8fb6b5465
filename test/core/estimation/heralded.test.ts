import { expect, test } from 'vitest'
import { heralded } from '../../../src-core/estimation/heralded'
import { fit, gaussian, mapped, mixed, simulate, warningCodes } from '../../support/simulate'

test("heralds that were read with another gain than the calibration's are warned of", () => {
  const calibration = fit(simulate(gaussian(2), 5000))
  const codesWith = (gain) => {
    const herald = simulate(
      mixed(
        mapped(gaussian(2), (x) => gain * x),
        0.1
      ),
      4000,
      2
    ).minus
    const sample = { ...simulate(gaussian(2), 4000, 3).plus, herald }
    return warningCodes(heralded([[{ key: null, sample }]], [calibration]))
  }
  expect(codesWith(1)).not.toContain('calibration-mismatch')
  expect(codesWith(0.7)).toContain('calibration-mismatch')
})
