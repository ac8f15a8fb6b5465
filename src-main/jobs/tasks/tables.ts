import type { ReportProgress } from '../../../src-core/values'
import { sizeIfDelimited } from '../../formats/read-source'
import type { TextOptions } from '../../formats/text/dialect'
import { divide, readStretch, type Division, type Stretch } from '../../formats/text/stretches'
import { takeFrom, type WorkQueue } from '../../../src-core/jobs/work-queue'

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
  { division, queue }: { division: Division; queue: WorkQueue },
  report: ReportProgress
): [number, Stretch | null][] {
  return Array.from(takeFrom(queue), (index) => {
    report(index / queue.count, 'Reading')
    return [index, readStretch(division, index)]
  })
}
