import { FOLDS } from '../calibration/folds'
import { ofKind, type Item } from '../project/items'
import { LEAST_NAMED_WEIGHT } from './glossary'
import { present } from './sheet'

export const CITATION =
  "B. D'Anjou and W. A. Coish, Soft decoding of a qubit readout apparatus, Phys. Rev. Lett. 113, 230402 (2014)."

/** A paragraph for a paper, which says only what was done for these items. */
export function methodsParagraph(items: Item[], appVersion: string): string {
  const calibrations = ofKind(items, 'calibration').map(({ value }) => value)
  const decodings = ofKind(items, 'decoding').map(({ value }) => value)
  const populations = ofKind(items, 'populations').map(({ value }) => value)
  const labelled = calibrations.filter(({ plusShare }) => !plusShare)
  const models = [
    ...new Set(
      calibrations.flatMap(({ members }) =>
        members.filter(({ weight }) => weight >= LEAST_NAMED_WEIGHT).map(({ model }) => model)
      )
    )
  ]
  const filters = [...new Set(calibrations.flatMap(({ traces }) => traces?.filter.name ?? []))]
  return present([
    `The readout was analysed with Softshot ${appVersion}, following the soft decoding of D'Anjou and Coish [1].`,
    filters.length > 0 &&
      `Each time trace was reduced to one value O by a filter (${filters.join(', ')}) that was fitted without the shots that scored it.`,
    filters.includes('optimal') &&
      'The optimal filter is the log-likelihood ratio of a hidden Markov model of the traces.',
    models.length > 0 &&
      `The conditional distributions P(O|±) were fitted to calibration shots (model${models.length > 1 ? 's' : ''}: ${models.join(', ')}).`,
    labelled.some(({ members }) => members.length > 1) &&
      "The models' densities were averaged with weights set by cross-validated log loss.",
    labelled.length < calibrations.length &&
      'Where the shots carried no state labels, the results rest on the fitted model.',
    'Soft decoding sums the log-likelihood ratios ln P(O|+)/P(O|−). Thresholded decoding applies the cut with the least single-shot error and then takes the likelihood ratio of the bits.',
    [
      ...ofKind(items, 'comparison').map(({ value }) => value),
      ...ofKind(items, 'model').map(({ value }) => value.comparison)
    ].some(({ bestCut }) => bestCut) &&
      'As a second baseline, the cut was placed to minimise the error of the code of each size.',
    labelled.length > 0 &&
      `Error rates come from ${FOLDS}-fold cross-validation, so that no shot was scored by a fit to itself.`,
    ofKind(items, 'comparison').length > 0 &&
      "Repetition-code errors were computed by convolving the distribution of the shots' log-likelihood ratios, which assumes independent qubits; their 95% intervals come from a paired Bayesian bootstrap.",
    ofKind(items, 'model').length > 0 &&
      "For the model readouts, errors were computed by numerical convolution of the log-likelihood ratio's exact distribution.",
    decodings.some(({ settings }) => settings.repeated) &&
      'Repeated readouts were decoded with a two-state hidden Markov model, on the analog outcomes and on the bits alike.',
    decodings.some(({ flipIntervals }) => flipIntervals) &&
      'Flip probabilities were fitted to the binned records and calibration shots together, with 95% profile-likelihood intervals.',
    decodings.some(({ paired }) => paired) &&
      "Errors on labelled records carry Wilson intervals, and the decoders were compared with McNemar's exact test.",
    calibrations.some(({ heralding }) => heralding) &&
      "Shots were heralded on an earlier readout, by the calibration's own posterior for the ground state.",
    ofKind(items, 'dataset').some(({ value }) => value.mapping.calibrationPoints) &&
      'The calibration shots were points of the same sweep.',
    ofKind(items, 'tuning').length > 0 &&
      'Readout settings were ranked by held-out single-shot error and by Chernoff information, allowing for multiple comparisons with the best.',
    populations.some(({ qubits }) => !qubits) &&
      'The populations of three levels were estimated by constrained maximum likelihood, from the analog shots and from the assigned levels with their assignment matrix.',
    populations.some(({ qubits }) => qubits) &&
      "Joint populations were estimated by constrained maximum likelihood, and Z correlators as mean products of each qubit's unbiased score, from the analog shots and from the corrected bits. Both assume independent readouts.",
    populations.length > 0 &&
      "The populations are relative to the calibration's states as they were prepared, and their 95% intervals include its uncertainty.",
    ofKind(items, 'estimation').length > 0 &&
      "⟨σz⟩ was estimated by maximum likelihood on [−1, 1] and by the bias-corrected thresholded and soft averages, with 95% intervals that include the calibration's uncertainty.",
    ofKind(items, 'estimation').some(({ value }) => value.settings.removePreparationError) &&
      "The calibration's fitted preparation error was removed.",
    ofKind(items, 'estimation').some(({ value }) => !value.settings.removePreparationError) &&
      "Unless stated otherwise, ⟨σz⟩ is relative to the calibration's states as they were prepared."
  ]).join(' ')
}
