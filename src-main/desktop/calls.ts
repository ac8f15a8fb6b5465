import * as z from 'zod/mini'
import { MOST_SIDES } from '../../src-core/limits'
import { mappingChoicesSchema } from '../../src-core/importing/mapping-schema'
import { EXAMPLE_NAMES } from '../../src-core/importing/examples'
import { PRESET_NAMES } from '../../src-core/paper/preset-names'
import { FIGURE_FORMATS, FIGURE_SIZE_NAMES, RESOLUTIONS } from '../../src-core/presentation/figure-export'
import { FILTER_NAMES } from '../../src-core/traces/filter'
import { figure } from './figure-schema'

const { number, boolean, string, optional, nullable, array, strictObject: object } = z
const none = z.undefined()
const id = z.int().check(z.nonnegative())
/** The result that the new one takes the place of. */
const replaces = optional(id)

const compareSettings = object({
  maxQubits: number(),
  encodingError: number(),
  target: number(),
  s0: number(),
  seed: number()
})
const reading = object({
  purpose: z.enum(['calibration', 'records', 'estimation']),
  choices: mappingChoicesSchema,
  calibrations: array(id)
})
const model = object({
  ideal: object({
    kind: z.enum(['gaussian', 'peak']),
    snr: number(),
    pulseRatio: number(),
    fractionalBins: boolean(),
    binning: optional(object({ binTime: number(), bins: number() }))
  }),
  settings: compareSettings,
  overlay: nullable(id),
  trials: nullable(number())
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
  overview: object({ id }),
  describe: object({
    id,
    name: optional(string().check(z.minLength(1), z.maxLength(500))),
    notes: optional(string().check(z.maxLength(1e6)))
  }),
  remove: object({ id }),
  undoRemove: none,

  chooseFiles: object({ append: boolean() }),
  paste: object({ text: string() }),
  example: object({ name: z.enum(EXAMPLE_NAMES) }),
  readDraft: object({
    delimiter: optional(z.enum(['\t', ';', ',', '|', ' '])),
    decimal: optional(z.enum(['.', ',']))
  }),
  preview: z.extend(reading, { isBrief: optional(boolean()) }),
  importDraft: reading,
  dropDraft: none,

  calibrate: object({
    dataset: id,
    qubit: optional(string()),
    model: string(),
    seed: number(),
    filter: optional(z.enum(['auto', ...FILTER_NAMES])),
    heraldKeep: optional(number())
  }),
  compare: object({ calibration: id, settings: compareSettings, trials: nullable(number()), replaces }),
  compareCalibrations: object({ calibrations: array(id).check(z.minLength(2), z.maxLength(MOST_SIDES)) }),
  decode: object({
    replaces,
    dataset: id,
    calibrations: array(id).check(z.minLength(1)),
    settings: object({
      encodingError: number(),
      repeated: boolean(),
      flips: nullable(object({ minus: number(), plus: number() })),
      seed: number()
    })
  }),
  estimate: object({
    replaces,
    dataset: id,
    /** None, where the data has its own calibration points. */
    calibrations: array(id),
    settings: object({
      removePreparationError: boolean(),
      flipSign: boolean(),
      levels: optional(z.literal(3)),
      correlators: optional(array(array(number())))
    })
  }),
  study: model,
  runModel: model,
  preset: object({ name: z.enum(PRESET_NAMES) }),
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
  exportCalibration: object({ id, kind: z.enum(['calibration', 'lookup', 'threshold', 'python']) }),
  exportWeights: object({ id }),
  exportBestCut: object({ id }),
  exportRecords: object({ id, kind: z.enum(['decisions', 'flipProbabilities', 'softBits']) }),
  exportEstimates: object({ id })
}

export type CallName = keyof typeof CALLS
export type CallInput<N extends CallName> = z.infer<(typeof CALLS)[N]>
export type Handlers = { [N in CallName]: (input: CallInput<N>) => unknown }

export const droppedPaths = array(string().check(z.minLength(1))).check(z.minLength(1))
