/** The largest circuits and error models that are read. A surface code of distance 25 over 25 rounds fits. */
export const CIRCUIT_LIMITS = {
  qubits: 2048,
  measurements: 100_000,
  detectors: 100_000,
  /** Their flips are the bits of one positive 32-bit integer. */
  observables: 31,
  sweepBits: 100_000,
  /** The count of one REPEAT block. */
  repeats: 100_000,
  /** The targets of all instructions, with every REPEAT block written out. */
  targets: 2_000_000,
  /** The distinct errors of a circuit's model. */
  errors: 1_000_000,
  /** The detectors that one error may flip. */
  detectorsOfError: 256
} as const
