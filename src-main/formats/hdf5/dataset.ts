import { sizeOf } from '../../../src-core/importing/source'
import { labelCodes, type Values } from '../arrays'
import { compactValues, sharedNumbers, staysCompact } from '../compact'
import { LIMITS, obstacleOfSize } from '../limits'
import type { Listed } from '../listing'
import { conventionsOf, withoutFillTexts } from '../netcdf/conventions'
import { obstacleOfType } from '../number-types'
import { rowMajor, shapeAlong, unpackNumbers, unpackTexts, type Axis } from '../unpack'
import { fillOf, markUnwritten, unwrittenFrom } from './fill-value'
import { missingFilter } from './filters'
import { textDecoder, type Dataset } from './nodes'
import { enumerationOf } from './object-header'
import { sharedBytesOf } from './slabs'
import { codeOf, membersOf, namesOf, numberTypeOf, type Member } from './types'

export function obstacleOf(dataset: Dataset): string | undefined {
  const { size, total_size: count } = dataset.metadata
  const filter = missingFilter(dataset)
  return filter
    ? `it is compressed with ${filter}, which Softshot cannot unpack. Save it with gzip or LZF compression, or with none.`
    : obstacleOfSize('its unpacked content', size * count, LIMITS.unpackedBytes)
}

export function axesOf({ metadata }: Dataset): Axis[] {
  return rowMajor(metadata.shape ?? [], metadata.size)
}

/** NetCDF and its attribute say for themselves what is missing. */
function ownFill(dataset: Dataset, member: Member, isNetcdf: boolean): number | undefined {
  return isNetcdf || dataset.attributes.get('_FillValue') ? undefined : fillOf(dataset, member)
}

function loadMember(dataset: Dataset, member: Member, isNetcdf: boolean): Values {
  const { file, path, metadata, attributes } = dataset
  const { type, imaginary, offset, axes } = member
  if (!codeOf(type)) {
    const text = unpackTexts(file.bytesOf(path, metadata), type.size, member, textDecoder(file.library, type))
    return withoutFillTexts(text, attributes)
  }
  const part = (own: Member['type'], shift: number, fill?: number): Float64Array => {
    const stored = numberTypeOf(own, metadata)
    // NetCDF has default fills for its plain types only.
    const hasDefaults = isNetcdf && !metadata.compound_type && !metadata.enum_type
    const { code, apply } = conventionsOf(stored.code, attributes, hasDefaults)
    const values = unpackNumbers(
      file.bytesOf(path, metadata),
      { ...stored, code },
      { offset: offset + shift, axes }
    )
    return apply(markUnwritten(values, fill), own !== type)
  }
  const names = namesOf(type)
  if (names) return labelCodes(part(type, 0), (type === metadata && enumerationOf(dataset)) || names)
  return {
    values: part(type, 0, ownFill(dataset, member, isNetcdf)),
    imaginary: imaginary && part(imaginary.type, imaginary.shift)
  }
}

/** Only plain numbers that are the whole of their dataset stay compact, and only if none is scaled or missing. */
export function compactLoader(dataset: Dataset, member: Member, isNetcdf: boolean): Partial<Listed> {
  const { metadata, attributes } = dataset
  const { type, imaginary, offset, axes } = member
  const isWhole = offset === 0 && metadata.size === (imaginary ? 2 : 1) * type.size
  if (!codeOf(type) || namesOf(type) || !isWhole || (imaginary && codeOf(imaginary.type) !== codeOf(type)))
    return {}
  const stored = numberTypeOf(type, metadata)
  if (!staysCompact(stored, shapeAlong(axes))) return {}
  const { code, isPlain, hasFill } = conventionsOf(stored.code, attributes, isNetcdf && !imaginary)
  if (!isPlain) return {}
  const meant = { ...stored, code }
  return {
    compactBytes: metadata.size,
    load(onProgress = () => {}) {
      const bytes = sharedBytesOf(dataset, onProgress)
      const values = sharedNumbers(bytes, meant)
      return hasFill(values) || unwrittenFrom(values, ownFill(dataset, member, isNetcdf)) < values.length
        ? loadMember(dataset, member, isNetcdf)
        : compactValues(bytes, meant, member, imaginary !== undefined)
    }
  }
}

/** `member.axes` are all of the array's axes, the dataset's own included. */
export function listMember(dataset: Dataset, member: Member, isNetcdf = false): Listed {
  const code = codeOf(member.type)
  return {
    name: member.suffix,
    shape: shapeAlong(member.axes),
    kind: !code || namesOf(member.type) ? 'text' : member.imaginary ? 'complex' : 'real',
    obstacle: (code && obstacleOfType(code)) || obstacleOf(dataset),
    load: () => loadMember(dataset, member, isNetcdf)
  }
}

/** The members of the dataset's type, each laid out over the whole dataset. Single values are passed over. */
export function membersIn(dataset: Dataset, axes = axesOf(dataset)): Member[] {
  if (!dataset.metadata.shape) return []
  return membersOf(dataset.metadata)
    .map((member) => ({ ...member, axes: [...axes, ...member.axes] }))
    .filter((member) => member.axes.length > 0 && sizeOf(shapeAlong(member.axes)) > 0)
}

/** The items of a loaded array as text. */
export function itemsOf({ values, labels }: Values): string[] {
  return Array.from(values, (value) => (labels ? (labels[value] ?? '') : String(value)))
}
