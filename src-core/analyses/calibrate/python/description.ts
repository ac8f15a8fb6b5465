import type { Calibration } from '../../../calibration/calibration'
import { formatCount, formatPercentInterval } from '../../../numbers'
import { describeBlend } from '../sheet'
import { formatSamples } from '../../../traces/duration'

function shotsSentence({ signal: own, traces }: Calibration): string {
  const { names, unit } = traces?.signal ?? own
  const isIq = (traces?.channels ?? names.length) === 2
  const source = `The calibration's signal was ${names.join(' and ')}, ${unit ? `in ${unit}` : 'with no stated unit'}. Give shots on the same scale: nothing is converted.`
  if (!traces)
    return `Shots are ${isIq ? 'complex, I + iQ, of shape (n,), or real of shape (n, 2)' : 'real, of shape (n,)'}. ${source}`
  const { length, sampleTime, filter } = traces
  const shape = isIq
    ? `complex of shape (n, ${length}) or real of shape (n, ${length}, 2)`
    : `of shape (n, ${length})`
  const pace = sampleTime ? `, with a sample every ${formatSamples(1, sampleTime, 4)}` : ''
  return `Shots are traces, ${shape}${pace}. The ${filter.name} filter turns each into one number. ${source}`
}

function errorSentence(calibration: Calibration): string {
  const { error, shots, plusShare, heralding } = calibration
  const [mean, minus, plus] = [error.mean, error.minus, error.plus].map(formatPercentInterval)
  const basis = plusShare ? 'that the model predicts, as the shots had no labels,' : 'on held-out shots'
  return `The threshold's error ${basis} is ${mean}: ${minus} for 0 and ${plus} for 1, with 95% intervals. The model is ${describeBlend(calibration)}, fitted to ${formatCount(shots.minus + shots.plus)} shots${heralding ? ' that passed a herald' : ''}.`
}

/** The paragraphs of the module's docstring. */
export function description(calibration: Calibration): string[][] {
  const { warnings } = calibration
  return [
    ['A qubit readout, calibrated by Softshot. It needs only numpy.'],
    [
      '- llr(shots): ln P(shot|1) / P(shot|0), at most 100 either way.',
      '- posterior(shots): P(1|shot), for equal priors.',
      '- threshold(shots): 0 or 1, by the threshold with the least single-shot error.'
    ],
    [shotsSentence(calibration)],
    [
      '0 is the state − (ground, dark) and 1 is + (excited, bright), as they were prepared: preparation errors count as errors. A shot that is masked or not finite gives an LLR of 0, a posterior of 0.5, the bit 0, and a warning.'
    ],
    [errorSentence(calibration)],
    ...(warnings.length > 0 ? [['Warnings:', ...warnings.map(({ message }) => `- ${message}`)]] : [])
  ]
}
