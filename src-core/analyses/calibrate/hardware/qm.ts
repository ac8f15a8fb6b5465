import { negated, rotationOf, stepsPerSample, type Weights } from './readout'
import type { ControlSystem } from './system'

const CLOCK_CYCLE_NS = 4
const WEIGHT_STEP = 2 ** -15
/** A demodulation gives 2⁻¹² times the sum over its samples, of which there is one each nanosecond. */
const DEMODULATION_FACTOR = 2 ** -12

/** What an OPX makes of a filter, whether QUA or qibolab programs it. */
export function onOpx(weights: Weights): { sliceNs: number; threshold: number; notes: string[] } {
  const sliceNs = CLOCK_CYCLE_NS * stepsPerSample(weights, CLOCK_CYCLE_NS * 1e-9)
  const perVolt = sliceNs * DEMODULATION_FACTOR
  return {
    sliceNs,
    threshold: weights.threshold * (weights.areVolts ? perVolt : 1),
    notes: [
      'The traces must be slices of a dual demodulation with unrotated weights: I from cos and sin, Q from minus_sin and cos.',
      weights.areVolts
        ? 'The traces are in volts, as from demod2volts, and the threshold has been converted to QUA units.'
        : `The traces are taken to be in QUA units. If they are in volts, multiply the threshold by ${perVolt}.`
    ]
  }
}

export const qm: ControlSystem = {
  sources: [
    'https://docs.quantum-machines.co/latest/docs/Guides/features/ (Demodulation)',
    'https://github.com/qua-platform/py-qua-tools at bede0e6: qualang_tools/analysis/discriminator.py, config/integration_weights_tools.py and units/units.py',
    'https://github.com/qua-platform/quam at e4d04a9: quam/components/pulses.py and channels.py'
  ],
  cut: (cut) => ({
    values: { rotation_angle: rotationOf(cut), ge_threshold: cut.threshold },
    rule: 'I*cos(rotation_angle) - Q*sin(rotation_angle) > ge_threshold, with the angle in radians',
    notes: [
      'If the shots were taken with rotated weights, add rotation_angle to the angle in use. From integration_weights_angle in QuAM, subtract it.',
      'ge_threshold is in the units of the shots. If those are volts, QUA needs it times the readout length in ns over 4096, as volts2demod gives.'
    ]
  }),
  weights(weights) {
    const { sliceNs, threshold, notes } = onOpx(weights)
    const slices = (part: number[]): number[][] =>
      part.map((weight) => [Math.round(weight / WEIGHT_STEP) * WEIGHT_STEP, sliceNs])
    const [real, imaginary, minusReal, minusImaginary] = [
      weights.ofI,
      weights.ofQ,
      negated(weights.ofI),
      negated(weights.ofQ)
    ].map(slices)
    return {
      values: {
        ge_threshold: threshold,
        integration_weights: {
          opt_cosine_weights: { cosine: real, sine: minusImaginary },
          opt_sine_weights: { cosine: imaginary, sine: real },
          opt_minus_sine_weights: { cosine: minusImaginary, sine: minusReal }
        }
      },
      rule: 'dual_demod.full, with opt_cosine_weights on out1 and opt_sine_weights on out2, gives more than ge_threshold',
      notes: [...notes, 'Each entry is [weight, nanoseconds]. Make it a tuple for the configuration.']
    }
  }
}
