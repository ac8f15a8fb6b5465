import { held, rotationOf, stepsPerSample } from './readout'
import type { ControlSystem } from './system'

const SAMPLE_TIME = 1e-9
/** Each path has its own real weights. This rotation adds the two paths, and divides by √2. */
const SUM_OF_PATHS = 315

export const qblox: ControlSystem = {
  sources: [
    'https://gitlab.com/qblox/packages/software/qblox_instruments: thresholded_acq_rotation and thresholded_acq_threshold in qcodes_drivers/sequencer.py, and _set_sequencer_config_rotation_matrix',
    'https://gitlab.com/quantify-os/quantify-scheduler: ThresholdedAcquisition in the Qblox backend, and issue 490 on weights'
  ],
  cut: (cut) => ({
    values: { acq_rotation: (rotationOf(cut) * 180) / Math.PI, acq_threshold: cut.threshold },
    rule: 'I*cos(acq_rotation) - Q*sin(acq_rotation) is above acq_threshold, with the angle in degrees',
    notes: [
      'The shots must be divided by the integration length, as the scheduler returns them.',
      'On a sequencer, thresholded_acq_rotation is acq_rotation, and thresholded_acq_threshold is acq_threshold times integration_length_acq.'
    ]
  }),
  weights(weights) {
    const steps = stepsPerSample(weights, SAMPLE_TIME)
    return {
      values: {
        thresholded_acq_rotation: SUM_OF_PATHS,
        thresholded_acq_threshold: (steps * weights.threshold) / Math.SQRT2,
        weights: {
          path0: { data: held(weights.ofI, steps), index: 0 },
          path1: { data: held(weights.ofQ, steps), index: 1 }
        }
      },
      rule: 'path0*cos(rotation) - path1*sin(rotation) is above thresholded_acq_threshold, where each path is its weighted sum from acquire_weighed',
      notes: [
        "The traces must be demodulated, with the phase and scale of the sequencer's paths, and each sample a mean over its time.",
        "Check that the weights fit into the sequencer's memory."
      ]
    }
  }
}
