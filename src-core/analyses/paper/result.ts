import * as z from 'zod/mini'
import { number } from '../../schemas'
import { PRESET_NAMES } from './preset-names'

/** A figure of the paper needs no data, so only its name is stored, and it is computed whenever it is shown. */
export const schema = z.object({ settings: z.object({ figure: z.enum(PRESET_NAMES), seed: number }) })

export type PaperFigure = z.infer<typeof schema>
