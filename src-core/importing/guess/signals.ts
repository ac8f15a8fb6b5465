import { describeSignal } from '../../shots/signal'
import { InputError } from '../../errors'
import { times } from '../../numerics/arrays'
import { compareKeys, listNames, tallyValues, type Column } from '../column'
import { perRole, ROLES, type ColumnGroup } from '../mapping'
import { parseCondition } from '../where'
import { columnNamed, columnsOf, namesOf, OpenQuestion, type Draft } from './draft'
import { differInDigits, isNamed, NAMES, quadraturePairs, stateVariants } from './names'
import {
  correlationScore,
  head,
  isConstant,
  isCounts,
  isOrdered,
  isRowNumber,
  looksTwoPeaked,
  rowsAlternate,
  sharesAPeak
} from './shape'

/** The numeric columns that have no other part yet. */
export function unusedColumns(draft: Draft): Column[] {
  const { stateColumn, qubit, record, by } = draft.mapping
  const used = [stateColumn, qubit, record, by].map((name) => columnNamed(draft, name))
  const paired = stateColumn === null ? stateVariants(namesOf(columnsOf(draft)), true).flat() : []
  const isLabels = (column: Column): boolean =>
    isNamed(column, NAMES.state) &&
    !isNamed(column, NAMES.notState) &&
    !isNamed(column, NAMES.perhapsState) &&
    !paired.includes(column.name) &&
    new Set(head(column.values)).size <= 3
  // A qubit whose outcomes are all missing keeps its place in the records.
  const isQubit = ({ name }: Column): boolean => draft.purpose === 'records' && NAMES.outcome.test(name)
  const numeric = columnsOf(draft).filter(
    (column) => !column.derived && !column.labels && (column.values.some(Number.isFinite) || isQubit(column))
  )
  const unused = numeric.filter(
    (column) => !used.includes(column) && !(isNamed(column, NAMES.qubit) && isCounts(column.values))
  )
  const unlabelled = unused.filter((column) => !isLabels(column))
  const allText = columnsOf(draft).filter((column) => column.labels && !used.includes(column))
  const lost = draft.choices.signal ? [] : allText.filter(({ name }) => NAMES.standard.test(name))
  if (unlabelled.length > 0 && lost.length === 0) return unlabelled
  const text = lost.length > 0 ? lost : allText
  const example =
    text.length > 0
      ? ` The column "${text[0].name}" holds text such as "${text[0].labels?.[0]?.slice(0, 40)}", not numbers.`
      : ''
  throw new InputError(
    `${draft.tables[0].source.name} lacks a numeric column for the signal.${example} Export the readout values as plain numbers.`
  )
}

/** Leaves out row numbers, times, constants, flags and heralds, unless nothing else is left. */
function informative(draft: Draft, columns: Column[]): Column[] {
  const filtered = draft.mapping.where.map((condition) =>
    columnNamed(draft, parseCondition(condition).column)
  )
  const hasAnalog = columns.some(
    ({ values }) => !head(values).every(Number.isInteger) && !isOrdered(head(values))
  )
  const tests: ((column: Column) => boolean)[] = [
    (column) => !isNamed(column, NAMES.bookkeeping),
    (column) => !filtered.includes(column),
    ({ values }) => !hasAnalog || values.length < 20 || !tallyValues(values, 3),
    ({ values }) => values.length < 8 || !(isOrdered(head(values)) || isConstant(values))
  ]
  return tests.reduce((kept, test) => (kept.some(test) ? kept.filter(test) : kept), columns)
}

function groupsByName(names: string[]): ColumnGroup[] {
  const pairs = quadraturePairs(names)
  if (pairs.length > 0) {
    const lone = names.find((name) => /^[iq]_?\d+$/i.test(name) && !pairs.flat().includes(name))
    if (lone)
      throw new InputError(
        `The column "${lone}" has no partner. Expected an I and a Q column for each qubit, as in I1,Q1,I2,Q2.`
      )
    // The entries of an array keep their order.
    return names.some((name) => name.includes('[')) ? pairs : pairs.sort((a, b) => compareKeys(a[0], b[0]))
  }
  const numbered = names.filter((name) => NAMES.numberedSignal.test(name)).sort(compareKeys)
  const plain = names.filter((name) => NAMES.signal.test(name))
  const best = plain.find((name) => /^o$/i.test(name)) ?? (plain.length === 1 ? plain[0] : undefined)
  return (numbered.length > 0 ? numbered : best ? [best] : []).map((name) => [name])
}

/** The calibration's columns, once or with a number for each qubit: I, Q, I.1, Q.1 or chA[0], chB[0]. None if one lacks its partner. */
function groupsLike(expected: string[], names: string[]): ColumnGroup[] {
  const suffixes = expected.map((stem) =>
    names
      .flatMap((name) => (name.startsWith(stem) ? name.slice(stem.length) : []))
      .filter((suffix) => /^([\s_.([]*\d+[)\]]?)?$/.test(suffix) && !/^\d\d/.test(stem.slice(-1) + suffix))
      .sort(compareKeys)
  )
  if (suffixes.some((own) => own.join('\n') !== suffixes[0].join('\n'))) return []
  return (suffixes[0] ?? []).map((suffix) => expected.map((stem) => stem + suffix))
}

/** Columns without telling names, taken in their order. */
function groupsByPlace({ notes }: Draft, names: string[], size: number): ColumnGroup[] {
  const areAlike = new Set(names.map((name) => name.replace(/\d+/g, ''))).size === 1
  if (names.length > size && (size > 1 || !areAlike)) {
    notes.push(
      `The columns ${listNames(names)} are read as ${size > 1 ? 'I and Q of each outcome in turn' : 'the outcomes of a record'}. To change that, name them (--signal, once for each qubit).`
    )
  }
  return times(names.length / size, (i) => names.slice(i * size, (i + 1) * size))
}

function groupsFor(draft: Draft, columns: Column[]): ColumnGroup[] {
  const { purpose, expectation, notes } = draft
  const all = namesOf(columns)
  const expected = expectation?.signalNames ?? []
  const size = expected.length
  // The calibration's own columns come first, unless they may be only one qubit's among several.
  const isOneOfSeveral =
    purpose === 'records' && all.length > size && expected.some((name) => /\d/.test(name))
  const alike = groupsLike(expected, all)
  if (alike.length > 1) return alike
  if (size > 0 && !isOneOfSeveral && expected.every((name) => all.includes(name))) return [expected]
  // Beside other columns, i may count the rows, and x and y may be a position.
  const isNoQuadrature = ({ name, values }: Column): boolean =>
    values.length >= 20 &&
    ((/^[ix]$/.test(name) && isRowNumber(head(values))) || (/^x$/i.test(name) && isConstant(values)))
  const named = groupsByName(namesOf(columns.filter((column) => !isNoQuadrature(column))))
  const phase = columns.find((column) => isNamed(column, NAMES.phase))
  if (phase && named.length === 1 && named[0].length === 1 && named[0][0] !== phase.name)
    notes.push(
      `Only "${named[0][0]}" is read as the signal. To use "${phase.name}" as well, name both (--signal).`
    )
  if (named.length > 0) return named
  const names = namesOf(informative(draft, columns))
  const isSweep = purpose === 'estimation' && size === 1 && !names.some((name) => NAMES.nameless.test(name))
  if (isSweep && new Set(names.map((name) => name.replace(/[-\d.]+/g, '#'))).size === 1)
    return names.map((name) => [name])
  if (names.length === 1) return [names]
  if (purpose === 'records' && size > 0 && names.length % size === 0) return groupsByPlace(draft, names, size)
  if (names.length === 2 && size !== 1) {
    const note = `"${names[0]}" and "${names[1]}" are read as I and Q.`
    if (draft.mapping.labels !== 'columns') notes.push(note)
    return [names]
  }
  const hint = size > 0 ? ` The calibration expects ${describeSignal(size)}.` : ''
  const states =
    purpose === 'calibration' && draft.mapping.labels === 'none'
      ? ", or name each state's columns (--minus-columns and --plus-columns)"
      : ''
  throw new OpenQuestion(
    `Any of the columns ${listNames(names)} could be the signal.${hint} Say which (--signal COLUMN, or --signal I,Q; once for each qubit)${states}.`
  )
}

function describeStates([minus, plus]: string[]): string {
  return `"${minus}" is read as the − state and "${plus}" as the + state.`
}

/** Two nameless columns are either the two states or unlabelled I and Q. */
function twoColumnsAsStates(draft: Draft, columns: Column[]): string[][] {
  const candidates = informative(draft, columns)
  const isPlain = (names: string[]): boolean =>
    names.every((name) => !NAMES.signal.test(name) && !NAMES.numberedSignal.test(name))
  const pairs = quadraturePairs(namesOf(candidates))
  const areComplex =
    pairs.length === 2 && candidates.length === 4 && pairs.every(([name]) => name.endsWith('.re'))
  if (!areComplex && (candidates.length !== 2 || pairs.length > 0 || !isPlain(namesOf(candidates)))) return []
  const [first, second] = candidates
  if (
    !areComplex &&
    (correlationScore(first.values, second.values) > 6 ||
      columnsOf(draft).some(({ derived }) => derived) ||
      candidates.some(({ values }) => rowsAlternate(values)) ||
      looksTwoPeaked(first.values) ||
      (looksTwoPeaked(second.values) && !sharesAPeak(second.values, first.values)))
  ) {
    throw new OpenQuestion(
      `"${first.name}" and "${second.name}" could be the two states, or I and Q without labels. Name the states' columns (--minus-columns and --plus-columns), or say which peak is + (--plus-peak), or how the rows are interleaved (--period).`
    )
  }
  const states = areComplex ? [0, 1].map((part) => pairs.map((pair) => pair[part])) : [namesOf(candidates)]
  draft.notes.push(
    `${describeStates(states[0])}${areComplex ? '' : " If they are I and Q of one state, add the other state's file (--minus FILE --plus FILE)."}`
  )
  return states
}

/** Where each qubit has a state column of its own, such as state2, that column labels only I2 and Q2. */
function labelledGroups(draft: Draft, groups: ColumnGroup[]): ColumnGroup[] {
  const state = columnNamed(draft, draft.mapping.stateColumn)
  const numberIn = (name: string): string | undefined => /\d+/.exec(name)?.[0]
  const own = groups.filter(
    ([name]) => state && numberIn(name) !== undefined && numberIn(name) === numberIn(state.name)
  )
  if (!state || draft.purpose !== 'calibration' || own.length === 0) return groups
  const differs = ({ name, values }: Column): boolean =>
    name.replace(/\d+/, '') === state.name.replace(/\d+/, '') &&
    values.some((value, row) => !Object.is(value, state.values[row]))
  return columnsOf(draft).some(differs) ? own : groups
}

/** Finds the signal among the shots' columns, and the states too if the columns' names hold them. */
export function guessSignals(draft: Draft, columns: Column[]): void {
  const { mapping, choices, purpose } = draft
  const mayHoldStates =
    mapping.labels === 'columns' ||
    (mapping.labels === 'none' &&
      !choices.labels &&
      !choices.signal &&
      !mapping.plusPeak &&
      purpose !== 'estimation')
  if (!mayHoldStates)
    return void (mapping.signal = choices.signal ?? labelledGroups(draft, groupsFor(draft, columns)))

  let states = stateVariants(namesOf(columns), purpose === 'calibration')
  const isChosen = choices.stateColumns?.minus?.length && choices.stateColumns.plus?.length
  if (states.length > 0 && !isChosen && (purpose === 'records' || differInDigits(states[0])))
    draft.notes.push(
      `${describeStates(states[0])} If they are something else, say where the states are (--labels).`
    )
  if (states.length === 0 && purpose === 'calibration' && !isChosen && draft.tables.length === 1)
    states = twoColumnsAsStates(draft, columns)
  if (states.length === 0 && mapping.labels !== 'columns')
    return void (mapping.signal = groupsFor(draft, columns))

  mapping.labels = 'columns'
  const minusColumns = states.flatMap(([name]) => columnNamed(draft, name) ?? [])
  const eachAQubit =
    minusColumns.every(({ name }) => /q(ubit|b)?_?\d/i.test(name)) &&
    quadraturePairs(namesOf(minusColumns)).length === 0
  const minusGroups =
    isChosen || states.length === 0
      ? []
      : eachAQubit
        ? namesOf(minusColumns).map((name) => [name])
        : groupsFor(draft, minusColumns)
  mapping.stateColumns = perRole(
    (role) =>
      choices.stateColumns?.[role] ??
      minusGroups
        .map((group) =>
          group.flatMap((name) => states.find(([minus]) => minus === name)?.[ROLES.indexOf(role)] ?? [])
        )
        .filter((group) => group.length > 0)
  )
  if (mapping.stateColumns.minus.length === 0 || mapping.stateColumns.plus.length === 0) {
    throw new OpenQuestion('Say which columns hold each state (--minus-columns and --plus-columns).')
  }
}
