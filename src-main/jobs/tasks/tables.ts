import type { ReportProgress } from '../../../src-core/values'
import { sizeIfDelimited } from '../../formats/read-source'
import type { TextOptions } from '../../formats/text/dialect'
import { divide, readStretch, type Division, type Stretch } from '../../formats/text/stretches'
import { ownShares, type Shares } from '../shares'

export { exampleTable } from '../../../src-core/traces/examples'

export function divideText({
  path,
  text,
  count
}: {
  path: string
  text: TextOptions
  count: number
}): Division | null {
  const size = sizeIfDelimited(path)
  return size === null ? null : divide(path, size, text, count)
}

/** Those that fall to this thread, by their places. */
export function stretches(
  { division, shares }: { division: Division; shares: Shares },
  report: ReportProgress
): [number, Stretch | null][] {
  return Array.from(ownShares(shares), (index) => {
    report(index / shares.count, 'Reading')
    return [index, readStretch(division, index)]
  })
}
