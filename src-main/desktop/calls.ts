import * as z from 'zod/mini'
import { ANALYSES } from '../../src-core/analyses'
import { mappingChoicesSchema } from '../../src-core/importing/mapping-schema'
import { EXAMPLES } from '../../src-core/project/examples'
import { FIGURE_FORMATS, FIGURE_SIZE_NAMES, RESOLUTIONS } from '../../src-core/presentation/figure-export'
import { figure } from './figure-schema'

const { number, boolean, string, optional, nullable, array, strictObject: object } = z
const none = z.undefined()
const id = z.int().check(z.nonnegative())

/** The analysis itself checks each setting, by its declaration. */
const request = object({
  kind: z.enum(Object.keys(ANALYSES)),
  /** Any data set first, then any calibrations. */
  inputs: array(id),
  settings: z.record(string(), z.union([number(), boolean(), string().check(z.maxLength(1e8)), z.null()]))
})
const reading = object({
  /** The analysis that the files were opened for, as a hint to the guess. */
  kind: optional(z.enum(Object.keys(ANALYSES))),
  choices: mappingChoicesSchema,
  calibrations: array(id)
})

/** Everything that the window may ask for. No call takes a path: files come only from dialogs, drops and lists that the main process keeps. */
export const CALLS = {
  ready: none,
  cancel: none,

  newProject: none,
  openProject: none,
  openRecent: object({ index: id }),
  recover: object({ index: id }),
  discard: object({ index: id }),
  saveAs: none,

  item: object({ id }),
  sheet: object({ id }),
  describe: object({
    id,
    name: optional(string().check(z.minLength(1), z.maxLength(500))),
    notes: optional(string().check(z.maxLength(1e6)))
  }),
  remove: object({ id }),
  undoRemove: none,

  chooseFiles: object({ append: boolean() }),
  paste: object({ text: string() }),
  example: object({ name: z.enum(Object.keys(EXAMPLES)) }),
  readDraft: object({
    delimiter: optional(z.enum(['\t', ';', ',', '|', ' '])),
    decimal: optional(z.enum(['.', ',']))
  }),
  preview: z.extend(reading, { isBrief: optional(boolean()) }),
  importDraft: reading,
  dropDraft: none,
  reopen: object({ id }),
  changeRoles: object({ id, choices: mappingChoicesSchema }),
  computeAgain: object({ earlier: id, dataset: id }),

  /** `earlier` is the result whose settings were changed, which keeps the new one to its qubit. */
  analyse: z.extend(request, { earlier: optional(id), replaces: optional(boolean()) }),
  tryOut: request,
  repeat: object({ id }),

  figurePng: object({ figure }),
  exportFigure: object({
    figure,
    settings: object({
      format: z.enum(FIGURE_FORMATS),
      size: z.enum(FIGURE_SIZE_NAMES),
      resolution: z.literal(RESOLUTIONS)
    })
  }),
  exportReport: object({
    format: z.enum(['html', 'pdf']),
    focus: nullable(id),
    title: optional(string().check(z.maxLength(500))),
    items: optional(array(id)),
    hasAppendix: optional(boolean())
  }),
  exportResult: object({ id, name: string() })
}

export type CallName = keyof typeof CALLS
export type CallInput<N extends CallName> = z.infer<(typeof CALLS)[N]>
export type Handlers = { [N in CallName]: (input: CallInput<N>) => unknown }

export const droppedPaths = array(string().check(z.minLength(1))).check(z.minLength(1))
