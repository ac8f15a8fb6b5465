import { npyHeader } from '../../../presentation/npy'
import { onOpx } from './qm'
import { held, rotationOf } from './readout'
import type { ControlSystem } from './system'

/** qibolab keeps an array in its parameters as a .npy file in base 64. */
function serialised(real: number[], imaginary: number[]): string {
  const values = Float64Array.from(real.flatMap((part, n) => [part, imaginary[n]]))
  const bytes = [...npyHeader('<c16', [real.length]), ...new Uint8Array(values.buffer)]
  return btoa(bytes.map((byte) => String.fromCharCode(byte)).join(''))
}

const RULE = 'I*cos(iq_angle) - Q*sin(iq_angle) > threshold, with the angle in radians'

export const qibolab: ControlSystem = {
  sources: [
    'https://github.com/qiboteam/qibolab at fad374a60, in src/qibolab/_core: components/configs.py, serialize.py, instruments/qm/program/acquisition.py and instruments/qm/config/pulses.py'
  ],
  cut: (cut) => ({
    values: { iq_angle: rotationOf(cut), threshold: cut.threshold },
    rule: RULE,
    notes: [
      "These belong to the qubit's acquisition channel. The shots must be as AcquisitionType.INTEGRATION returns them."
    ]
  }),
  weights(weights) {
    const { sliceNs, threshold, notes } = onOpx(weights)
    const kernel = serialised(held(weights.ofI, sliceNs), held(weights.ofQ, sliceNs))
    return {
      values: { iq_angle: 0, threshold, kernel },
      rule: `${RULE}, and I and Q integrated with the kernel`,
      notes: ["Only qibolab's driver for Quantum Machines uses a kernel.", ...notes]
    }
  }
}
