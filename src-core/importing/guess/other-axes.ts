import { times } from '../../numerics/arrays'
import { axisAlong } from '../coordinates'
import { isNamed, leafOf, NAMES } from '../names'
import { likely, named, possible, rival, type Proposal } from '../proposal'
import { isRowNumber } from '../shape'
import type { NamedArray, Source } from '../source'
import { findArray } from '../table'
import { FEWEST_SAMPLES } from '../traces/layout'
import { arrayFamilies, FAMILIES_TO_TRY } from './arrays'
import { axisName, studyAxes, type Axes } from './axis-facts'
import type { Lead, Rule } from './lead'

const MANY_SAMPLES = 16
const MOST_POINTS = 500

/** The array whose values tell the entries along an axis apart, wherever it lies in the file. Numbers come first. */
function coordinateOf(source: Source, { main, all }: Axes, axis: number): NamedArray | undefined {
  return source.arrays
    .filter(
      (array) => !array.isUnloaded && axisAlong(array, main, times(all.length, Number)) === all.indexOf(axis)
    )
    .filter(({ values }) => values.every(Number.isFinite) && 2 * new Set(values).size > values.length)
    .sort((a, b) => Number(a.labels !== undefined) - Number(b.labels !== undefined))[0]
}

function rolesOfAxis(lead: Lead, source: Source, axes: Axes, axis: number): Proposal[] {
  const { files, mapping, purpose, lacksLabels } = lead
  const [length, name] = [axes.shape[axis], axisName(axis)]
  const coordinate = coordinateOf(source, axes, axis)
  if (coordinate && isNamed(coordinate, NAMES.shotNumber) && !isNamed(coordinate, NAMES.time)) return []
  const mayBeTime = mapping.timeAxis === undefined && length >= FEWEST_SAMPLES
  const isCalibration = purpose === 'calibration'
  const isLong = isCalibration && mayBeTime && length >= MANY_SAMPLES
  if (isLong && coordinate && isNamed(coordinate, NAMES.time)) return [named({ timeAxis: axis })]
  // Two or three numbers may as well be a result for each state.
  const isSetting =
    coordinate && !isRowNumber(coordinate.values) && (length > 3 || isNamed(coordinate, NAMES.swept))
  if (isSetting && (!isCalibration || length <= MOST_POINTS)) {
    const leaf = leafOf(coordinate.name)
    // A few numbers in another group may match the axis in length by chance.
    const isBeside = length > 3 || axes.main.name.startsWith(coordinate.name.slice(0, -leaf.length))
    return [
      (isBeside ? named : possible)({ by: findArray(source, leaf) === coordinate ? leaf : coordinate.name })
    ]
  }
  if (!isCalibration) return mayBeTime ? [possible({ timeAxis: axis })] : []
  // Pulses may barely move the integral, so the contrast alone would favour a sweep.
  const hasPulses = isLong && files.remembersAlong(mapping, axis)
  const isShort = axes.short.includes(axis)
  return [
    ...(mayBeTime ? [(hasPulses ? rival : possible)({ timeAxis: axis })] : []),
    ...(length <= 3 && !axes.hasStates && mapping.stateColumn !== name
      ? [(lacksLabels ? likely : possible)({ stateColumn: name })]
      : []),
    ...(isShort && length <= MOST_POINTS ? [possible({ by: name }), possible({ qubit: name })] : [])
  ]
}

/** One axis in another role, with the rest guessed anew. Whatever needs more than that, the user says with the roles of the axes. */
export const otherAxisRoles: Rule = (lead) => {
  const { files, mapping, choices, purpose, problem } = lead
  if (problem?.hint?.by || purpose === 'records' || files.sources[0].lineMap || mapping.content !== 'shots')
    return []
  if (choices.joint || choices.calibrationPoints || choices.axes) return []
  if (choices.columnAxis !== undefined || choices.signal || choices.stateColumns || choices.period) return []
  const prepared = files.prepared(0, mapping)
  const axes = studyAxes(prepared, choices, files.sources)
  if (!axes || axes.main.columns) return []
  // The two axes of a table are its rows and its columns.
  const isTable =
    axes.all.length === 2 && !axes.hasQuadratures && axes.all.some((axis) => axes.shape[axis] <= 3)
  return isTable
    ? []
    : axes.free.toReversed().flatMap((axis) => rolesOfAxis(lead, prepared.source, axes, axis))
}

/** The shots are in other arrays than those that look likeliest. */
export const otherArrays: Rule = ({ files: { sources }, choices }) =>
  sources[0].lineMap || Object.keys(choices).some((key) => key !== 'fileStates')
    ? []
    : arrayFamilies(sources[0], FAMILIES_TO_TRY)
        .slice(1)
        .map((arrays) => possible({ arrays }))
