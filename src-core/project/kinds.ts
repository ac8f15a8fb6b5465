import { ANALYSES } from '../analyses'
import type { Analysis, ItemType } from '../analyses/analysis'
import { InputError } from '../errors'
import { DATASET, CHIP } from '../items'

const dataset: ItemType = {
  title: 'Data set',
  manual: 'load-data.md',
  projectFormat: 1,
  schema: () => import('./dataset/schema'),
  presentation: () => import('./dataset/sheet')
}

const chip: ItemType = {
  title: 'Chip',
  manual: 'calibration-file.md#a-chip',
  projectFormat: 4,
  schema: () => import('./chip'),
  presentation: () => import('./chip')
}

/** Every kind of item. */
export const KINDS: Record<string, ItemType> = { [DATASET]: dataset, [CHIP]: chip, ...ANALYSES }

const refuse = (): Promise<never> =>
  Promise.reject(new InputError('This item is of no known kind. Delete it.'))

/** An item of an unknown kind can still be listed, so that it can be deleted. */
export function typeOf(kind: string): ItemType {
  return Object.hasOwn(KINDS, kind)
    ? KINDS[kind]
    : { title: 'Damaged item', manual: 'projects.md', projectFormat: 1, schema: refuse, presentation: refuse }
}

export function isAnalysis(kind: string): boolean {
  return Object.hasOwn(ANALYSES, kind)
}

export function analysisOf(kind: string): Analysis {
  if (isAnalysis(kind)) return ANALYSES[kind]
  throw new InputError('This is not the result of an analysis.')
}

/** Whether a result of this kind that has no inputs was computed all the same, and not imported. */
export function needsNoInput(kind: string): boolean {
  return Boolean(typeOf(kind).standsAlone || ANALYSES[kind]?.data?.isOptional)
}

/** The settings that gave a result. */
export function settingsOf(kind: string, result: unknown): object {
  return analysisOf(kind).settingsOf?.(result) ?? (result as { settings?: object }).settings ?? {}
}
