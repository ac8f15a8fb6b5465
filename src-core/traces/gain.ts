import { formatPercent } from '../numbers'
import type { TraceStudy } from './study'

/** What the filter gains, which comes before anything that soft decoding gains. */
export function filterSentence({ filter: { name }, ranking, inTime }: TraceStudy): string {
  const errorOf = (wanted: string): TraceStudy['ranking'][number]['error'] | undefined =>
    ranking.find(({ filter }) => filter === wanted)?.error
  const [own, boxcar] = [errorOf(name), errorOf('boxcar')]
  if (!own || !boxcar || !inTime) return ''
  const [ownText, boxcarText] = [own, boxcar].map(({ value }) => formatPercent(value, 2))
  if (name === 'boxcar') {
    const [best] = ranking
    return best.error.high < boxcar.low
      ? `The boxcar misreads ${boxcarText} of single shots, where the ${best.filter} filter would misread ${formatPercent(best.error.value, 2)}.`
      : `No filter does clearly better than a boxcar, which misreads ${boxcarText} of single shots.`
  }
  const errors = `The ${name} filter misreads ${ownText} of single shots and the best boxcar ${boxcarText}`
  const margin = Math.hypot(own.high - own.value, boxcar.value - boxcar.low)
  if (Math.abs(boxcar.value - own.value) <= margin) return `${errors}, which is no clear difference.`
  return own.value < boxcar.value
    ? `${errors}: that gain needs no soft decoding.`
    : `${errors}, so the boxcar is the better one.`
}
