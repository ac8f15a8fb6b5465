import { InputError } from '../../../errors'
import type { ControlSystem } from './system'

export const qick: ControlSystem = {
  sources: [
    'https://github.com/openquantumhardware/qick at d5f53988: acquire and _apply_threshold in qick_lib/qick/qick_asm.py'
  ],
  cut: ({ direction, threshold }) => ({
    values: { angle: direction, threshold },
    rule: 'I*cos(angle) + Q*sin(angle) > threshold, with the angle in radians',
    notes: [
      'These are arguments of acquire(). The shots must be in its units: divided by the readout length in samples, and less the offset. Those of get_raw() are not.'
    ]
  }),
  weights() {
    throw new InputError(
      'The signs and scale with which its weighted buffer applies weights could not be confirmed. Export the plain integration weights, or fit integrated shots for a cut.'
    )
  }
}
