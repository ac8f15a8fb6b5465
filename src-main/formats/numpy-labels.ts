// NumPy has no place for the names of axes or for units, so an archive may give them in an entry beside its arrays.
import * as z from 'zod/mini'
import { InputError } from '../../src-core/errors'
import type { Contents } from '../../src-core/importing/source'
import { splitUnit } from './arrays'
import { meaningOf, stateIn, type Attributes } from './attributes'
import { dateIn } from './dates'
import type { Listed } from './listing'

export const LABELS_ENTRY = 'softshot.json'

const attributesSchema = z.optional(z.record(z.string(), z.union([z.string(), z.number()])))
const labelsSchema = z.object({
  attributes: attributesSchema,
  arrays: z.record(
    z.string(),
    z.object({ dimensions: z.optional(z.array(z.string())), attributes: attributesSchema })
  )
})

function attributesOf(given: z.infer<typeof attributesSchema>): Attributes {
  const byName = new Map(
    Object.entries(given ?? {}).map(([name, value]) => [
      name,
      typeof value === 'string' ? { texts: [value], numbers: [] } : { texts: [], numbers: [value] }
    ])
  )
  return { names: () => [...byName.keys()], get: (name) => byName.get(name) }
}

function parsed(bytes: Uint8Array): z.infer<typeof labelsSchema> {
  try {
    return labelsSchema.parse(JSON.parse(new TextDecoder().decode(bytes)))
  } catch {
    throw new InputError(`its entry ${LABELS_ENTRY} does not describe arrays. Correct or remove that entry.`)
  }
}

/** The arrays with their dimensions and attributes, which mean what they do in NetCDF. The others are read like columns of text. */
export function labelled(arrays: Listed[], entry: Uint8Array): Pick<Contents, 'date'> & { arrays: Listed[] } {
  const labels = parsed(entry)
  const [ofFile, byName] = [attributesOf(labels.attributes), new Map(Object.entries(labels.arrays))]
  const isDistinct = (name: string): boolean =>
    arrays.filter((other) => splitUnit(other.name).name === name).length === 1
  return {
    date: dateIn(ofFile),
    arrays: arrays.map((array) => {
      const { dimensions, attributes } = byName.get(array.name) ?? {}
      if (dimensions && dimensions.length !== array.shape.length)
        throw new InputError(
          `its entry ${LABELS_ENTRY} does not name one dimension for each axis of "${array.name}". Correct or remove that entry.`
        )
      const meaning = meaningOf(attributesOf(attributes), stateIn(ofFile))
      const heading = splitUnit(array.name)
      const hasUnitInName = !dimensions && !meaning.unit && heading.unit && isDistinct(heading.name)
      return { ...array, ...meaning, ...(hasUnitInName && heading), dimensions, coordinates: dimensions }
    })
  }
}
