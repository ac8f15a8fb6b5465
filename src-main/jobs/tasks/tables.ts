import type { ReportProgress } from '../../../src-core/values'
import { sizeIfDelimited } from '../../formats/read-source'
import type { TextOptions } from '../../formats/text/dialect'
import { divide, readStretch, type Division, type Stretch } from '../../formats/text/stretches'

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

export function stretch(
  { division, index }: { division: Division; index: number },
  report: ReportProgress
): Stretch | null {
  return readStretch(division, index, (fraction) => report(fraction, 'Reading'))
}
