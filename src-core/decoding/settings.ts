import { DEFAULT_SEED } from '../values'
import type { Flips } from './hidden-markov'

export interface DecodeSettings {
  encodingError: number
  /** The outcomes are consecutive readouts of one qubit, not one readout of several. */
  repeated: boolean
  /** For repeated readouts; fitted from the records when null. */
  flips: Flips | null
  seed: number
}

export const DEFAULT_DECODE: DecodeSettings = {
  encodingError: 0,
  repeated: false,
  flips: null,
  seed: DEFAULT_SEED
}
