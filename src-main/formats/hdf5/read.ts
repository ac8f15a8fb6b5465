import { InputError } from '../../../src-core/errors'
import type { Contents } from '../../../src-core/importing/source'
import { meaningOf, stateIn, textsOf } from '../attributes'
import { dateIn } from '../dates'
import { LIMITS, requireDepth, requireEntries } from '../limits'
import { asFormer, type Listed, type Listing, type Loader } from '../listing'
import { listMatlab } from '../matlab/version-7.3'
import { columnsOf } from './column-names'
import { compactLoader, listMember, membersIn } from './dataset'
import { withLabberChannels } from './labber'
import { withHdf5, type Hdf5File } from './library'
import {
  childrenOf,
  isDataset,
  keysOf,
  nodeAt,
  scalesOf,
  type Dataset,
  type Node,
  fileLinkedAs
} from './nodes'
import { listFrame } from './pandas'
import { withPlottrAxes } from './plottr'
import { listRagged } from './ragged'
import { TYPES, type Member } from './types'

const FEW_ENTRIES = 2000
/** Writers that follow MATLAB keep the contents of cells and objects here. */
const MATLAB_GROUPS = ['#refs#', '#subsystem#']

interface Surroundings {
  group: Node
  siblings: Map<string, Node>
  isNetcdf: boolean
  /** The prepared state that the nearest group names. */
  state: () => string | undefined
}

/** Files from before NetCDF 4.4.1 have no mark on their root, but on their variables. */
function hasNetcdfMark({ attributes }: Node): boolean {
  return attributes.names().some((name) => /^(_NCProperties|_nc3_strict|_Netcdf4)/.test(name))
}

/** NetCDF's characters run along each word on their last axis, unless numbers have that axis too. */
function holdsWords(dataset: Dataset, { siblings, isNetcdf }: Surroundings): boolean {
  const { type, size, vlen } = dataset.metadata
  if (!isNetcdf || type !== TYPES.string || size !== 1 || vlen) return false
  const axis = scalesOf(dataset)?.at(-1)
  const sharesAxis = (other: Node): boolean =>
    isDataset(other) && other.metadata.type !== TYPES.string && scalesOf(other)?.includes(axis) === true
  return axis === undefined || ![...siblings.values()].some(sharesAxis)
}

function asWords({ type, axes, ...member }: Member): Member[] {
  const size = axes[axes.length - 1].length
  return axes.length > 1 ? [{ ...member, type: { ...type, size }, axes: axes.slice(0, -1) }] : []
}

/** An axis goes by its label, or else by its scale. A scale names its own axis. */
function dimensionsOf(dataset: Dataset, scales: (string | undefined)[] = []): (string | undefined)[] {
  const { attributes, path, metadata } = dataset
  const labels = textsOf(attributes, 'DIMENSION_LABELS')
  const isScale = textsOf(attributes, 'CLASS')[0] === 'DIMENSION_SCALE'
  return (metadata.shape ?? []).map(
    (_, axis) => labels[axis] || (isScale && axis === 0 ? path : scales[axis])?.split('/').at(-1)
  )
}

function listDataset(dataset: Dataset, around: Surroundings): Listed[] {
  if (textsOf(dataset.attributes, 'NAME')[0]?.startsWith('This is a netCDF dimension but not')) return []
  if (dataset.metadata.type === TYPES.ragged) return listRagged(dataset)
  const members = holdsWords(dataset, around) ? membersIn(dataset).flatMap(asWords) : membersIn(dataset)
  if (members.length === 0) return []
  const meaning = meaningOf(dataset.attributes, around.state())
  const columns = columnsOf(dataset, around.group, around.siblings)
  const scales = scalesOf(dataset)
  const dimensions = dimensionsOf(dataset, scales)
  return members.map((member) => {
    const array = listMember(dataset, member, around.isNetcdf)
    return {
      ...array,
      ...compactLoader(dataset, member, around.isNetcdf),
      ...meaning,
      name: dataset.path.slice(1) + array.name,
      dimensions: dimensions.some(Boolean) ? array.shape.map((_, axis) => dimensions[axis]) : undefined,
      coordinates: scales && array.shape.map((_, axis) => scales[axis]),
      columns: columns && array.shape.includes(columns.length) ? columns : undefined
    }
  })
}

/** Counts entries as they are met. Past a few thousand, the whole file's names are counted, which is quick. */
function entryCounter({ library, id }: Hdf5File): (more: number) => void {
  let entries = 0
  return (more) => {
    const wereFew = entries <= FEW_ENTRIES
    requireEntries((entries += more), LIMITS.hdf5Entries)
    if (wereFew && entries > FEW_ENTRIES)
      requireEntries(library.get_names(id, '/', true).length, LIMITS.hdf5Entries)
  }
}

/** PyTables keeps its search indexes in groups of their own. */
function isSearchIndex({ path, attributes }: Node): boolean {
  return path.includes('/_i_') && textsOf(attributes, 'CLASS')[0] === 'TINDEX'
}

function listGroups(root: Node): Pick<Listing, 'arrays' | 'date'> {
  let date: string | undefined
  let linkedFile: string | undefined
  const count = entryCounter(root.file)
  const listGroup = (
    group: Node,
    above: Pick<Surroundings, 'state' | 'isNetcdf'>,
    depth: number
  ): Listed[] => {
    requireDepth(depth)
    if (isSearchIndex(group)) return []
    const keys = keysOf(group).filter((key) => !MATLAB_GROUPS.includes(key))
    count(keys.length)
    // Deeper groups hold the settings of instruments, whose dates are not the data's.
    if (depth <= 1) date ??= dateIn(group.attributes)
    const siblings = childrenOf(group, keys)
    linkedFile ||= keys.flatMap((key) => (siblings.has(key) ? [] : fileLinkedAs(group, key) || []))[0]
    const state = (): string | undefined => stateIn(group.attributes) ?? above.state()
    const frame = listFrame(group, siblings)
    const children = [...siblings.values()]
    const isNetcdf = above.isNetcdf || children.filter(isDataset).some(hasNetcdfMark)
    const around = { group, siblings, state, isNetcdf }
    if (frame) {
      const blocks = children.filter(isDataset).flatMap((child) => listDataset(child, around))
      const named = frame.map((column) => ({
        ...column,
        name: (group.path + column.name).replace(/^\/+/, ''),
        state: state()
      }))
      return [...named, ...asFormer(blocks)]
    }
    const arrays = children.flatMap((child) =>
      isDataset(child) ? listDataset(child, around) : listGroup(child, around, depth + 1)
    )
    return withPlottrAxes(arrays, siblings)
  }
  const arrays = listGroup(root, { state: () => undefined, isNetcdf: hasNetcdfMark(root) }, 0)
  if (linkedFile && arrays.every(({ kind }) => kind === 'text'))
    throw new InputError(
      `it holds only links to other files, such as "${linkedFile}", which Softshot does not follow. Open the file that holds the data.`
    )
  return { arrays: withLabberChannels(root, arrays), date }
}

export function readHdf5(path: string, isMatlab: boolean, load: Loader): Promise<Contents> {
  return withHdf5(path, (file) => {
    const root = nodeAt(file, '/') as Node
    if (isMatlab) return load({ format: 'MATLAB v7.3', arrays: listMatlab(root) })
    return load({ format: hasNetcdfMark(root) ? 'NetCDF-4' : 'HDF5', ...listGroups(root) })
  })
}
