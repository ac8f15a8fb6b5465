import type { Payload } from '../../../src-core/shots/payload'
import { guessMapping } from '../../../src-core/importing/guess'
import { preview as previewOf, type Preview, type Reading } from '../../../src-core/importing/preview'
import type { Source } from '../../../src-core/importing/source'
import { summarise, type DatasetSummary, type Provenance } from '../../../src-core/importing/summary'
import type { ReportProgress } from '../../../src-core/values'
import { readSource, type Input } from '../../formats/read-source'
import type { TextOptions } from '../../formats/text/dialect'

export { fingerprint } from '../../formats/read-source'

export function read(
  { input, text }: { input: Input; text: TextOptions },
  report: ReportProgress
): Promise<Source> {
  return readSource(input, text, (fraction) => report(fraction, 'Reading'))
}

export function preview({ sources, reading }: { sources: Source[]; reading: Reading }): Preview {
  return previewOf(sources, reading)
}

export function apply({
  sources,
  provenance,
  reading
}: {
  sources: Source[]
  provenance: Provenance[]
  reading: Reading
}): { summary: DatasetSummary; payload: Payload } {
  const { purpose, choices, expectation } = reading
  return summarise(guessMapping(sources, purpose, choices, expectation), purpose, expectation, provenance)
}
