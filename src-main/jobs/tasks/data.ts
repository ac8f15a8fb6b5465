import { arraysInUse } from '../../../src-core/importing/arrays-in-use'
import type { ImportRequest, MappingChoices } from '../../../src-core/importing/mapping'
import { importSources, type Imported } from '../../../src-core/importing/offers'
import { preview as previewOf, type Preview } from '../../../src-core/importing/preview'
import type { Source } from '../../../src-core/importing/source'
import type { Provenance } from '../../../src-core/importing/summary'
import type { ReportProgress } from '../../../src-core/values'
import { readSource, sizeIfDelimited, type Input } from '../../formats/read-source'
import type { TextOptions } from '../../formats/text/dialect'
import { divide, join, readStretch, type Division, type Stretch } from '../../formats/text/stretches'

export { exampleTable } from '../../../src-core/traces/examples'
export { fingerprint } from '../../formats/read-source'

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

export interface ReadAhead {
  division: Division
  parts: Stretch[]
}

export function read(
  {
    input,
    text,
    choices,
    ahead
  }: { input: Input; text: TextOptions; choices: MappingChoices; ahead?: ReadAhead },
  report: ReportProgress
): Promise<Source> {
  return readSource(
    input,
    text,
    (fraction) => report(fraction, 'Reading'),
    (listing) => arraysInUse(listing, choices),
    ahead && (() => join(ahead.division, ahead.parts))
  )
}

export function preview(input: { sources: Source[]; request: ImportRequest; isBrief?: boolean }): Preview {
  return previewOf(input.sources, input.request, input.isBrief)
}

export function apply(input: {
  sources: Source[]
  provenance: Provenance[]
  request: ImportRequest
}): Imported {
  return importSources(input.sources, input.request, input.provenance)
}
