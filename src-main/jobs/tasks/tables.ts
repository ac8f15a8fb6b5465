import type { ReportProgress } from '../../../src-core/values'
import { sizeIfDelimited } from '../../formats/read-source'
import type { TextOptions } from '../../formats/text/dialect'
import { divide, readSection, type Division, type Section } from '../../formats/text/sections'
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
export function sections(
  { division, queue }: { division: Division; queue: WorkQueue },
  report: ReportProgress
): [number, Section | null][] {
  return Array.from(takeFrom(queue), (index) => {
    report(index / queue.count, 'Reading')
    return [index, readSection(division, index)]
  })
}
