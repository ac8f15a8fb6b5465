import { arraysInUse } from '../../../src-core/importing/arrays-in-use'
import type { ImportRequest, MappingChoices } from '../../../src-core/importing/mapping'
import { importSources, type Imported } from '../../../src-core/importing/offers'
import { preview as previewOf, type Preview } from '../../../src-core/importing/preview'
import type { Source } from '../../../src-core/importing/source'
import type { Provenance } from '../../../src-core/importing/summary'
import type { ReportProgress } from '../../../src-core/values'
import { readSource, type Input } from '../../formats/read-source'
import type { TextOptions } from '../../formats/text/dialect'
import type { Division, Section } from '../../formats/text/sections'

export { fingerprint } from '../../formats/read-source'

export interface ReadAhead {
  division: Division
  parts: Section[]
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
    ahead && (async () => (await import('../../formats/text/sections')).join(ahead.division, ahead.parts))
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
