import { InputError } from '../../../errors'
import { held, negated, stepsPerSample } from './readout'
import type { ControlSystem } from './system'

// The SHFQA and SHFQC multiply the signal by the weights as they are, and compare the real part of the sum.

const SAMPLE_TIME = 0.5e-9
const WEIGHT_MEMORY = 4096
const NODES =
  'These are for the nodes under qachannels/n/readout of an SHFQA or SHFQC, and not for a kernel in LabOne Q.'

export const zurich: ControlSystem = {
  sources: [
    'https://github.com/zhinst/zhinst-utils at 1ffb635: src/zhinst/utils/shfqa/multistate.py and shfqa.py',
    'https://github.com/zhinst/zhinst-toolkit at 80090cd: the SHFQA node documentation of readout/integration and readout/discriminators'
  ],
  cut: ({ direction, threshold }) => ({
    values: { threshold, weights_factor: { real: Math.cos(direction), imag: -Math.sin(direction) } },
    rule: 'real(weights_factor * (I + 1j*Q)) > threshold',
    notes: [
      'The discriminator has no angle. Multiply the integration weights that took these shots by weights_factor.',
      NODES
    ]
  }),
  weights(weights) {
    const steps = stepsPerSample(weights, SAMPLE_TIME)
    const length = steps * weights.ofI.length
    if (length > WEIGHT_MEMORY)
      throw new InputError(
        `The weights would take ${length} samples, and it holds ${WEIGHT_MEMORY}. Fit shorter traces.`
      )
    return {
      values: {
        threshold: steps * weights.threshold,
        length,
        weights: { real: held(weights.ofI, steps), imag: held(negated(weights.ofQ), steps) }
      },
      rule: 'real(sum(weights * signal)) > threshold, at 2 GSa/s',
      notes: [
        "The traces must have the scope's scale. If you demodulated them, multiply the weights by the same exp(-2j*pi*f*t): the instrument does not demodulate.",
        NODES
      ]
    }
  }
}
