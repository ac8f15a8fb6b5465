import { formatCount } from '../../numbers'
import type { Sample } from '../../shots/sample'
import { STATE_SIGN } from '../../values'
import { channelsOf, type Label, type Part } from '../parts'
import type { Check, Finding } from './check'

const STRETCH = 400
const FEWEST_CHANGES = 24
const LABELS: Record<Label, string> = { ...STATE_SIGN, third: 'the third state', unlabelled: '' }

/** The first values of a channel, if they vary enough that chance would not give them twice. */
function openingOf(values: Float64Array): Float64Array | undefined {
  let changes = 0
  for (let i = 1; i < Math.min(STRETCH, values.length); i++)
    if (values[i] !== values[i - 1] && ++changes === FEWEST_CHANGES) return values.subarray(0, i + 1)
  return undefined
}

/** Other values, or the same in another order, all but never give the same number. */
function digestOf(values: Float64Array): number {
  let digest = 0
  for (let i = 0; i < values.length; i++) digest += (values[i] - values[0]) * Math.sqrt(i + Math.PI)
  return digest + values[0]
}

/** The shot from which the first ones come again, as when a buffer is read twice. */
function repeatsFrom(sample: Sample): number | undefined {
  const { x } = sample
  const opening = openingOf(x)
  // A few levels, as of photon counts, repeat a short stretch by chance.
  const length = new Set(opening).size > FEWEST_CHANGES / 2 ? FEWEST_CHANGES : STRETCH
  if (!opening) return undefined
  const isRepeat = (at: number): boolean =>
    channelsOf(sample).every((values) => {
      for (let i = 0; i < Math.max(length, opening.length); i++)
        if (values[at + i] !== values[i]) return false
      return true
    })
  for (let at = x.indexOf(x[0], 1); at > 0; at = x.indexOf(x[0], at + 1)) if (isRepeat(at)) return at
  return undefined
}

function withinSample(part: Part, sample: Sample): Finding[] {
  const { x, y } = sample
  if (y && openingOf(x)?.every((value, i) => value === y[i])) {
    const message =
      'I and Q hold the same numbers, so one is a copy of the other. Check which columns are the signal.'
    return [{ part, message, hint: { signal: null } }]
  }
  const at = repeatsFrom(sample)
  if (at === undefined) return []
  const message = `The shots start over after the first ${formatCount(at)}, so they are copies and the intervals would be too narrow. Keep each shot once.`
  return [{ part, message }]
}

export const copies: Check = ({ parts }) => {
  const alike = new Map<string, { part: Part; label: Label }[]>()
  const findings = parts.flatMap((part) => {
    const labelled = Object.entries(part.samples) as [Label, Sample][]
    for (const [label, sample] of labelled) {
      const key =
        openingOf(sample.x) &&
        channelsOf(sample)
          .map((values) => digestOf(values.subarray(0, STRETCH)))
          .join()
      if (key) alike.set(key, [...(alike.get(key) ?? []), { part, label }])
    }
    return labelled.flatMap(([, sample]) => withinSample(part, sample)).slice(0, 1)
  })
  const same = [...alike.values()].find(({ length }) => length > 1)
  if (!same) return findings
  const areStates = same.every(({ part }) => part === same[0].part)
  const names = same.slice(0, 6).map(({ part, label }) => (areStates ? LABELS[label] : (part.title ?? '')))
  const listed = `${names.slice(0, -1).join(', ')} and ${same.length > 6 ? 'more' : names.at(-1)}`
  const message = `${areStates ? 'The shots of ' : ''}${listed} hold the same numbers, so they are copies of one measurement. Check which columns or arrays are read, and give each once.`
  return [{ message, hint: { signal: null }, ...(areStates && { part: same[0].part }) }, ...findings]
}
