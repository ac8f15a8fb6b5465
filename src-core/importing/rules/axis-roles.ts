import { InputError } from '../../errors'
import { times } from '../../numerics/arrays'
import { FEWEST_SHOTS } from '../../shots/calibration-data'
import { axisName, type Axes } from '../complete/axis-facts'
import { axisAlong } from '../coordinates'
import { FEWEST_SAMPLES } from '../traces/layout'
import type { MappingChoices } from '../mapping'
import { isNamed, leafOf, NAMES } from '../names'
import { isRowNumber } from '../shape'
import { findArray } from '../table'
import type { NamedArray, Source } from '../source'
import type { Lead } from './rule'

const MOST_ENTRIES = 500
const MANY_QUBITS = 30
const MANY_SAMPLES = 16
const FOR_MEMORY = 3.5

/** One part that an axis could play. Only one axis plays each, but several may hold shots. */
export interface AxisRole {
  part: 'shots' | 'quadrature' | 'state' | 'qubit' | 'setting' | 'time' | 'first'
  choices: MappingChoices
  weight: number
  /** The axis has a coordinate that says so. */
  isNamed?: boolean
}

/** The array whose values tell the entries along an axis apart, wherever it lies in the file. Numbers come first. */
function coordinateOf(source: Source, { main, all }: Axes, axis: number): NamedArray | undefined {
  return source.arrays
    .filter(
      (array) => !array.isUnloaded && axisAlong(array, main, times(all.length, Number)) === all.indexOf(axis)
    )
    .filter(({ values }) => values.every(Number.isFinite) && 2 * new Set(values).size > values.length)
    .sort((a, b) => Number(a.labels !== undefined) - Number(b.labels !== undefined))[0]
}

/** Many labs end a sweep with points prepared in 0 and 1, and perhaps in 2. */
function calibrationPoints(axis: number, length: number, coordinate: NamedArray | undefined): AxisRole[] {
  return [2, 3].map((count) => {
    const [minus, plus, third = []] = times(count, (i) => [String(length - count + i)])
    const isNumberedSo = coordinate?.values.slice(-count).every((value, i) => value === i)
    const choices = { stateColumn: axisName(axis), stateValues: { minus, plus, third } }
    return { part: 'state', choices, weight: isNumberedSo ? 1.5 : -1.5 }
  })
}

function showsMemory({ files, mapping }: Lead, timeAxis: number): boolean {
  try {
    return files.tracesShow('memory', { ...mapping, timeAxis })
  } catch (error) {
    // Another of the files has no such axis.
    if (error instanceof InputError) return false
    throw error
  }
}

export function rolesOfAxis(lead: Lead, source: Source, axes: Axes, axis: number): AxisRole[] {
  const { purpose, expectation, mapping } = lead
  const { shape, all, hasQuadratures } = axes
  const [length, name] = [shape[axis], axisName(axis)]
  const isLongest = length === Math.max(...shape)
  const isCalibration = purpose === 'calibration'
  const needsState = isCalibration && !axes.hasStates && mapping.labels !== 'files'
  const coordinate = coordinateOf(source, axes, axis)
  const countsShots =
    coordinate !== undefined && isNamed(coordinate, NAMES.shotNumber) && !isNamed(coordinate, NAMES.time)
  const isTime =
    isCalibration && coordinate !== undefined && isNamed(coordinate, NAMES.time) && length >= MANY_SAMPLES
  const isCounter = coordinate !== undefined && isRowNumber(coordinate.values) && (isLongest || isCalibration)
  const setting = coordinate && !countsShots && !isTime && !isCounter ? coordinate : undefined
  const by =
    setting && (findArray(source, leafOf(setting.name)) === setting ? leafOf(setting.name) : setting.name)
  const isLast = axis === all.findLast((each) => shape[each] > 2)
  // Pulses may barely move the integral, so the contrast alone would favour a sweep.
  const hasPulses =
    isCalibration &&
    !coordinate &&
    mapping.timeAxis === undefined &&
    length >= MANY_SAMPLES &&
    showsMemory(lead, axis)

  const roles: [boolean, AxisRole][] = [
    [
      true,
      {
        part: 'shots',
        choices: {},
        weight: countsShots || (isLongest && !isTime) ? 0 : length < FEWEST_SHOTS ? -1.5 : -0.7
      }
    ],
    [
      length === 2 && !hasQuadratures && expectation?.signalNames.length !== 1,
      { part: 'quadrature', choices: { columnAxis: axis }, weight: axis === all.at(-1) ? 0.5 : 0.2 }
    ],
    [
      needsState && [2, 3, 4, 8].includes(length),
      { part: 'state', choices: { stateColumn: name }, weight: length > 3 ? -1 : -0.1 * axis }
    ],
    [
      isCalibration && !axes.qubit && !countsShots && length <= MOST_ENTRIES && !isLongest,
      { part: 'qubit', choices: { qubit: name }, weight: length > MANY_QUBITS ? -2 : -0.3 }
    ],
    [
      !countsShots && length <= (isCalibration ? MOST_ENTRIES : Infinity),
      {
        part: 'setting',
        choices: { by: by ?? name },
        weight: by ? 0 : isCalibration ? -1 : -0.3,
        isNamed: Boolean(by)
      }
    ],
    [
      !countsShots && length >= FEWEST_SAMPLES && mapping.timeAxis === undefined,
      {
        part: 'time',
        choices: { timeAxis: axis },
        weight: isTime
          ? 0
          : hasPulses
            ? FOR_MEMORY
            : (isLast ? 0 : -0.7) - (isCalibration ? 0 : 1.5) - (length < 8 ? 0.7 : 0),
        isNamed: isTime
      }
    ],
    [
      !isLongest && length <= 64,
      { part: 'first', choices: { where: [...mapping.where, `${name}=0`] }, weight: -1.2 }
    ]
  ]
  const hasPoints = needsState && length > 4 && length <= MOST_ENTRIES && !isLongest && !isTime
  return [
    ...roles.flatMap(([fits, role]) => (fits ? [role] : [])),
    ...(hasPoints ? calibrationPoints(axis, length, coordinate) : [])
  ]
}
