import { roleOfLabel } from '../../src-core/importing/names'
import type { NamedArray } from '../../src-core/importing/source'

/** An attribute of an HDF5 or NetCDF file. An enumeration has both its numbers and their names. */
export interface Attribute {
  texts: string[]
  numbers: number[]
  isFloat?: boolean
}

export interface Attributes {
  names(): string[]
  get(name: string): Attribute | undefined
}

/** The most telling name comes first. */
const STATE_NAMES = [
  /^(prep(ared)?[\s_-]?state|state[\s_-]?prep(ared)?)$/i,
  /^(init(ial)?|qubit)[\s_-]?state$/i,
  /^(prep(ared|aration)?|state[\s_-]?label)$/i,
  /^state$/i,
  /^label$/i
]

export function textsOf(attributes: Attributes, name: string): string[] {
  return attributes.get(name)?.texts ?? []
}

/** The prepared state that the attributes name. */
export function stateIn(attributes: Attributes): string | undefined {
  for (const name of STATE_NAMES.flatMap((pattern) =>
    attributes.names().filter((each) => pattern.test(each))
  )) {
    const { texts = [], numbers = [] } = attributes.get(name) ?? {}
    const [value, ...others] = texts.length > 0 ? texts : numbers
    const state = String(value ?? '').trim()
    // A label is as often the title of a plot's axis.
    const isTitle = /^label$/i.test(name) && !roleOfLabel(state) && !/^[012]+$|^[gef]+$/.test(state)
    if (state && others.length === 0 && !isTitle) return state
  }
  return undefined
}

/** What an array's attributes say about it. `stateAbove` is that of the nearest group that names one. */
export function meaningOf(
  attributes: Attributes,
  stateAbove: string | undefined
): Pick<NamedArray, 'unit' | 'aliases' | 'state'> {
  return {
    unit: (attributes.get('units') ?? attributes.get('unit'))?.texts[0]?.replaceAll('"', ''),
    aliases: ['long_name', 'name'].flatMap((name) => textsOf(attributes, name).slice(0, 1)).filter(Boolean),
    state: stateIn(attributes) ?? stateAbove
  }
}
