import { InputError } from '../errors'
import { symptomText, type ErrorModel, type Symptom } from './error-model'

/** The search for one error's parts gives up after this many tries, so that no error takes exponential time. */
const MOST_TRIES = 10_000

/** Edges, under the lower of their detectors. Those listed first are tried first. */
export type EdgesAt = (detector: number) => Symptom[]

/** Edges that share no detector and together flip the same as the symptom, with at most `mostPairs` of two detectors. */
export function coverOf(symptom: Symptom, edgesAt: EdgesAt, mostPairs = Infinity): Symptom[] | undefined {
  let tries = 0
  const cover = (detectors: number[], observables: number, pairs: number): Symptom[] | undefined => {
    if (detectors.length === 0) return observables === 0 ? [] : undefined
    if (++tries > MOST_TRIES) return undefined
    for (const edge of edgesAt(detectors[0])) {
      const isPair = edge.detectors.length === 2
      if (isPair && (pairs === 0 || !detectors.includes(edge.detectors[1]))) continue
      const left = detectors.filter((detector) => !edge.detectors.includes(detector))
      const rest = cover(left, observables ^ edge.observables, pairs - Number(isPair))
      if (rest) return [edge, ...rest]
    }
    return undefined
  }
  return cover(symptom.detectors, symptom.observables, mostPairs)
}

export function isEdge({ detectors }: Symptom): boolean {
  return detectors.length === 1 || detectors.length === 2
}

function isTooLarge({ detectors }: Symptom): boolean {
  return detectors.length > 2
}

/**
 * Splits each part of more than two detectors into edges that the model already has, or that are among `furtherEdges`.
 * It invents no edge, and refuses a model where that is not enough.
 */
export function decomposed(model: ErrorModel, fileName: string, furtherEdges: Symptom[] = []): ErrorModel {
  const errors = model.errors.filter(({ probability }) => probability > 0)
  const parts = errors.flatMap((error) => error.parts)
  if (!parts.some(isTooLarge)) return { ...model, errors }
  const edges = new Map([...parts, ...furtherEdges].filter(isEdge).map((edge) => [symptomText(edge), edge]))
  const edgesAt = Array.from({ length: model.detectors }, (): Symptom[] => [])
  for (const edge of [...edges.values()].sort((a, b) => b.detectors.length - a.detectors.length))
    edgesAt[edge.detectors[0]].push(edge)
  const split = (part: Symptom): Symptom[] => {
    const cover = isTooLarge(part) ? coverOf(part, (detector) => edgesAt[detector]) : [part]
    if (cover) return cover
    throw new InputError(
      `${fileName} cannot be decoded by matching: an error flips ${part.detectors.length} detectors (${symptomText(part)}), ` +
        'and is no sum of errors that flip at most two. Colour codes and most LDPC codes are like this, and need another kind of decoder. ' +
        'Matching suits repetition and surface codes.'
    )
  }
  return { ...model, errors: errors.map((error) => ({ ...error, parts: error.parts.flatMap(split) })) }
}
