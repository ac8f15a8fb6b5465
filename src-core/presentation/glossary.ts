import type { FilterChoice } from '../traces/study'
import type { Label } from '../importing/parts'
import type { AnyDecoder } from '../decoding/repetition'
import type { Estimators } from '../estimation/estimators'
import type { Hue } from './figure'

export const LABEL_NAMES: Record<Label, string> = {
  minus: 'Prepared −',
  plus: 'Prepared +',
  third: 'Third state',
  unlabelled: 'No label'
}
export const DECODER_NAMES: Record<AnyDecoder, string> = {
  thresholded: 'Thresholded',
  bestCut: 'Best cut',
  soft: 'Soft'
}
export const ESTIMATOR_NAMES: Estimators<string> = {
  thresholdedAverage: 'Thresholded average',
  softAverage: 'Soft average',
  softDecoded: 'Soft-decoded'
}
export const ESTIMATOR_HUES: Estimators<Hue> = {
  thresholdedAverage: 'thresholded',
  softAverage: 'softAverage',
  softDecoded: 'soft'
}

export const CITATION =
  "B. D'Anjou and W. A. Coish, Soft decoding of a qubit readout apparatus, Phys. Rev. Lett. 113, 230402 (2014)."

export const INTERVAL_NOTE = 'Ranges in brackets are 95% intervals.'

/** A model with less of a blend's weight rounds to 0%, and is not named. */
export const LEAST_NAMED_WEIGHT = 0.005

/** One line for each symbol and term. */
export const HELP = {
  states: '− is the state labelled 0, ground, dark or down; + is 1, excited, bright or up.',
  singleShotError: '(ε₋ + ε₊)/2 at the best threshold, on held-out shots. It includes preparation error.',
  errorMinus: 'ε₋: the chance that a shot prepared in − reads +.',
  errorPlus: 'ε₊: the chance that a shot prepared in + reads −.',
  fidelity: '1 − (ε₋ + ε₊)/2.',
  visibility: '1 − ε₋ − ε₊.',
  threshold: 'The cut with the least single-shot error.',
  bestCut: 'Thresholding with the cut, and the IQ angle, moved to suit a code of this many qubits.',
  angle: 'θ: the signal is O = I cos θ + Q sin θ.',
  snr: 'r: the power signal-to-noise ratio. For two Gaussians it is (half their distance over σ)².',
  pulseRatio: 'The mean pulse width over the mean wait before the pulse.',
  fractionalBins: 'The paper lets the bin count be a real number. An instrument can only do whole bins.',
  overlapError: 'The error that noise alone would cause.',
  preparation:
    "The share of shots in the other state's peak from the start. Decay before the signal has risen looks the same, and the interval's lower end allows for that.",
  decayError: 'What decay or switching during the readout adds to the overlap error.',
  lifetime:
    'The lifetime T₁ in integration times. A slow resonator or filter hides some decays, and T₁ then comes out too long.',
  leakage:
    'The share of shots in a third blob, at least 2 noise widths from both states and the path between them. Its cause is not known, and a nearer blob is counted only where a third prepared state lies.',
  heraldedOut: 'The shots that were dropped because their earlier readout did not say ground.',
  heraldKeep:
    'Keep this share of the shots, those whose herald is surest of ground. Left empty, all that say ground are kept.',
  asGood: 'The settings that these shots cannot tell from the best. At 95%, the truly best is among them.',
  logLoss: 'The mean of log₂(1 + e^(∓LLR)) on held-out shots. Lower is better, and guessing scores 1.',
  goodness: "Pearson's χ² of both histograms over the number of bins. Near 1 is a good fit.",
  chernoff: 'C: the error of a repetition code falls as e^(−N·C).',
  chernoffRatio:
    'C(soft)/C(thresholded): how many times more qubits thresholding needs for very small errors.',
  qubits: 'N: the number of qubits in the repetition code.',
  qubitsNeeded: 'The fewest qubits that reach the target. The range comes from the 95% band of the error.',
  encodingError: 'η: the chance that a qubit flips during encoding, before it is read out.',
  target: 'The logical error that the code should reach.',
  s0: 's₀: the true ⟨σz⟩ = P(+) − P(−) at which the estimators are compared.',
  scaledMse: 'N·ζ: the mean squared error of an estimate of ⟨σz⟩, times the number of shots.',
  shotSaving: 'The share of shots that soft decoding saves over thresholding at equal precision.',
  fisher: 'F: the Fisher information of one shot about s. The soft-decoded N·ζ is 1/F.',
  overlapIntegral: 'I: the integral of P(O|+)P(O|−)/P(O|s₀).',
  llr: 'LLR: ln P(O|+)/P(O|−). Positive means +.',
  flips: 'The chance that the qubit flips from the start of one readout to the start of the next.',
  paired: "McNemar's exact test on the records that only one decoder gets wrong.",
  seed: 'The same seed gives the same numbers, on any number of threads.',
  thresholdedAverage: 'The mean of the thresholded bits, corrected for ε₋ and ε₊. It can leave [−1, 1].',
  softAverage: "The mean of the signal O, rescaled by the two states' means. It can leave [−1, 1].",
  softDecoded: 'The maximum-likelihood estimate from P(O|±), constrained to [−1, 1].'
}

/** The choices of model, for menus, which should not load the fitting code. A test keeps the list complete. */
export const MODEL_HELP: Record<string, string> = {
  auto: 'Blends the models that do best on held-out shots',
  gaussian: 'One Gaussian a state: the usual baseline',
  poisson: 'One Poisson distribution a state: the baseline for photon counts',
  mixture: 'Components shared by both states, with outliers and leakage',
  counts: 'Photon counts with switching between bright and dark',
  decay: 'Two Gaussians with T₁ decay during integration and preparation errors',
  peak: 'The peak of a random pulse in noise, with free gain and offset',
  empirical: 'The smoothed histogram, with regularised tails',
  logistic: 'For a signal that is a log-likelihood ratio already: a straight line, levelled off at both ends'
}

export const FILTER_HELP: Record<FilterChoice, string> = {
  auto: 'The filter that does best on held-out shots',
  boxcar: 'The mean over the best window, or the sum of photons',
  matched: "Weights from the gap between the mean traces and the noise's correlations",
  peak: 'The largest mean over a short bin, for pulses at random times',
  optimal: 'The log-likelihood ratio of a hidden Markov model that is fitted to the traces'
}
