import { minBy } from '../../numerics/arrays'
import { findColumn, listNames, tallyValues, textOf, type Column } from '../column'
import { contrastOf } from '../contrast'
import { isFileKey, keyOfParts } from '../file-keys'
import { columnsWithRoles } from '../guess/draft'
import { FILE_COLUMN, isAxisName, signalGroups } from '../mapping'
import { isNamed, NAMES, partsOfFileName, qubitOfFile } from '../names'
import { aside, likely, type Proposal } from '../proposal'
import { head } from '../shape'
import { pinnedNames } from '../where'
import type { Check, Finding, Trial } from './check'
import { pooledRows, type PooledRows } from './pooled-rows'

/** Single samples of a trace seldom tell the states apart better than this. */
const FAINT = 1.5
/** The share of the signal's variance from which files look like different qubits. */
const LIKE_OTHER_QUBITS = 0.12

function usedColumns({ mapping, tables }: Trial): Column[] {
  const names = [...pinnedNames(mapping.where), ...signalGroups(mapping).flat()]
  return [
    ...columnsWithRoles({ mapping, tables }),
    ...names.flatMap((name) => findColumn(tables[0].columns, name) ?? [])
  ]
}

/** The ways to keep the values of a column apart, the likeliest first. */
function splitting({ mapping, purpose, tables: [{ axes }] }: Trial, column: Column): Proposal[] {
  const { name, values } = column
  // The longest axis counts the shots. They differ along it when another axis repeats them, as time does.
  const isShots =
    purpose === 'calibration' && axes.length > 1 && column.axis === minBy(axes, ({ length }) => -length).axis
  const isNumber = !column.labels && !head(values).every(Number.isInteger)
  const isSetting = isNamed(column, NAMES.setting) && !isNamed(column, NAMES.line)
  const asQubit = purpose === 'calibration' && !mapping.qubit ? [{ qubit: name }] : []
  const asSweep = !mapping.by ? [{ by: name }] : mapping.secondBy ? [] : [{ by: mapping.by, secondBy: name }]
  const apart = isNumber || isSetting ? [...asSweep, ...asQubit] : [...asQubit, ...asSweep]
  const first = { where: [...mapping.where, `${name}=${textOf(column, values[0])}`] }
  return [...apart, first].map((choices) => (isShots ? likely : aside)(choices))
}

function pooledColumn(trial: Trial, column: Column, movesSignal: boolean): Finding {
  const remedies = splitting(trial, column)
  const { qubit, where, by, secondBy } = remedies[0].choices
  const [remedy, hint] = by
    ? ['For a sweep, group by it.', { by, ...(secondBy && { secondBy }) }]
    : qubit
      ? ['To fit each on its own, name it as the qubit.', { qubit }]
      : ['To keep one, filter the rows.', { where: where?.at(-1) ?? null }]
  const cause = movesSignal
    ? `The signal changes with "${column.name}"`
    : `"${column.name}" is named and stepped like a setting`
  return {
    message: `${cause}, but the shots of all its values are pooled. ${remedy}`,
    hint: hint as Finding['hint'],
    isLikelyRight: !movesSignal,
    remedies
  }
}

function nameOf(columns: Column[], axis: number): Column | undefined {
  return columns.find((column) => column.axis === axis && !isAxisName(column.name))
}

function countsRepeats(named: Column | undefined): boolean {
  return (
    named !== undefined &&
    isNamed(named, NAMES.shotNumber) &&
    ![NAMES.time, NAMES.perhapsShots].some((name) => isNamed(named, name))
  )
}

/** The axes that the mapping gives no part, beside the one that counts the shots: the longest, unless it is named otherwise. */
function spareAxes({ tables: [{ axes, columns }] }: Trial, used: Column[]): number[] {
  const byShot = used.filter(({ axis }) => axes.some((own) => own.axis === axis && own.length > 40))
  const isLabelPerShot = byShot.some((column) => tallyValues(head(column.values), 4) && column.isCoordinate)
  const free = axes.filter(({ axis }) => !used.some((column) => column.axis === axis))
  const counters = free.filter(({ axis }) => !nameOf(columns, axis) || countsRepeats(nameOf(columns, axis)))
  const isCounted = counters.some(({ axis }) => nameOf(columns, axis))
  const shots = isLabelPerShot ? undefined : minBy(isCounted ? counters : free, ({ length }) => -length)
  return axes.length < 2 ? [] : free.filter((each) => each !== shots).map(({ axis }) => axis)
}

function pooledAxis({ parts, purpose, choices, tables: [{ columns }] }: Trial, axis: number): Finding {
  const named = nameOf(columns, axis)
  const called = named ? `"${named.name}"` : `axis ${axis}`
  const isFaint = parts.every(
    ({ samples: { minus, plus } }) => minus && plus && contrastOf(minus, plus).distance < FAINT
  )
  if (isFaint && purpose === 'calibration') {
    const message = `Every entry along ${called} counts as a shot, yet single entries barely tell the states apart, as with the samples of traces. If time runs along it, say so.`
    return { message, hint: { timeAxis: axis } }
  }
  if (choices.qubit === null || countsRepeats(named))
    return { message: `The shots along ${called} are pooled.`, isMild: true }
  return {
    message: `The shots along ${called} are pooled, and nothing says that it only repeats them. If it runs over time, say so; if over settings or qubits, pick one; if it repeats the shots, say that it names no qubit.`,
    hint: { timeAxis: axis, where: `axis${axis}=0`, qubit: 'none' },
    isLikelyRight: true
  }
}

/** The words, and pairs of words, in which the files' names differ. */
function fileNameParts({ tables }: Trial): number[][] {
  const names = tables.map(({ source }) => partsOfFileName(source.name))
  const patternOf = (place: number): string =>
    names.map((own) => names.findIndex((other) => other[place] === own[place])).join()
  const places = names[0]
    .map((_, place) => place)
    .filter((place) => /[1-9]/.test(patternOf(place)))
    .filter((place, i, all) => all.findIndex((other) => patternOf(other) === patternOf(place)) === i)
    .slice(-4)
  const pairs = places.flatMap((first, i) => places.slice(i + 1).map((second) => [first, second]))
  return [...places.map((place) => [place]), ...pairs]
}

/** Two qubits may have much the same signal, so their files' names are reason enough. */
function pooledQubits({ purpose, mapping, choices, tables }: Trial, rows: PooledRows): Finding[] {
  const qubits = [...new Set(tables.flatMap(({ source }) => qubitOfFile(source) ?? []))]
  const isSettled = purpose !== 'calibration' || choices.qubit !== undefined || mapping.labels === 'files'
  if (
    isSettled ||
    qubits.length < 2 ||
    mapping.qubit === null ||
    isFileKey(mapping.qubit) ||
    !rows.splitsShots(FILE_COLUMN)
  )
    return []
  const message = `The files are named after the qubits ${listNames(qubits, 4)}, but their shots are pooled. Name the file as the qubit.`
  return [{ message, hint: { qubit: FILE_COLUMN }, isLikelyRight: true }]
}

function pooledFiles(trial: Trial, rows: PooledRows): Finding[] {
  if (trial.tables.length === 1) return []
  if (!rows.movesSignal(FILE_COLUMN)) return pooledQubits(trial, rows)
  const message =
    "The signal changes from file to file, but the files' shots are pooled. If they are different qubits or settings, keep them apart."
  if (trial.purpose === 'estimation')
    return [{ message, hint: { by: FILE_COLUMN }, remedies: [aside({ by: FILE_COLUMN })] }]
  // A little drift between files is no reason to stop and ask.
  const propose = rows.movesSignal(FILE_COLUMN, LIKE_OTHER_QUBITS) ? likely : aside
  const remedies = [
    propose({ qubit: FILE_COLUMN }),
    ...fileNameParts(trial).map((places) => propose({ qubit: keyOfParts(places) }))
  ]
  return [{ message, hint: { qubit: FILE_COLUMN }, remedies }]
}

/** A column, an axis or the file, which the mapping leaves out though it may tell apart qubits, settings or times. */
export const pooling: Check = (trial) => {
  const { mapping, purpose, tables } = trial
  if (purpose === 'records' || mapping.content !== 'shots' || mapping.period !== null) return []
  const used = usedColumns(trial)
  const axes = spareAxes(trial, used)
  const isSpare = (column: Column): boolean =>
    column.derived
      ? column.axis !== undefined && !used.some(({ axis }) => axis === column.axis)
      : !used.includes(column) && !isNamed(column, NAMES.verdict) && column.values.length === tables[0].rows
  const spare = tables[0].columns.filter((column) => isSpare(column) && tallyValues(head(column.values), 500))
  if (spare.length + axes.length === 0 && tables.length === 1) return []
  const rows = pooledRows(trial)
  // A column that is named like a setting needs no large effect to be one.
  const moves = (column: Column): boolean =>
    rows.movesSignal(column.name, isNamed(column, NAMES.setting) ? 0 : undefined)
  const moving = spare.find((column) => rows.isSetting(column.name) && moves(column))
  if (moving) return [pooledColumn(trial, moving, true)]
  const findings = [...pooledFiles(trial, rows), ...axes.map((axis) => pooledAxis(trial, axis))]
  if (findings.length > 0) return findings
  const counter = spare.find((column) => isNamed(column, NAMES.perhapsShots) && rows.groupsShots(column.name))
  if (counter && !counter.derived && !counter.isCoordinate && trial.choices.qubit !== null) {
    const message = `The shots of all values of "${counter.name}" are pooled, though each value has several. If it numbers readouts or random sequences, give it that role; if it only repeats the shots, say that it names no qubit.`
    const remedies = [aside({ sequence: counter.name }), aside({ readout: counter.name })]
    return [{ message, hint: { sequence: counter.name, qubit: 'none' }, isLikelyRight: true, remedies }]
  }
  if (purpose !== 'calibration') return []
  // With few shots a setting, an effect that matters to the tails may not show.
  const stepped = spare.find(
    (column) => isNamed(column, NAMES.setting) && rows.isSetting(column.name) && rows.splitsShots(column.name)
  )
  return stepped ? [{ ...pooledColumn(trial, stepped, false), isMild: trial.choices.qubit === null }] : []
}
