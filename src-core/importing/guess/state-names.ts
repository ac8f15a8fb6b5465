import type { Column } from '../column'
import { rowsTakeTurns } from '../dependence'
import { hasReadouts, perRole, stateColumnsOf, type ColumnGroup } from '../mapping'
import { differInDigits, NAMES, quadraturePairs, qubitInName, stateVariants } from '../names'
import { OpenQuestion } from '../question'
import { correlationScore, head, looksTwoPeaked, sharesAPeak } from '../shape'
import { columnNamed, columnsOf, namesOf, noteUnusedThirds, type Draft } from './draft'
import { informative } from './candidates'
import { groupsFor } from './signals'

function describeStates([minus, plus]: string[]): string {
  return `"${minus}" is read as the − state and "${plus}" as the + state.`
}

/** Two nameless columns are either the two states or unlabelled I and Q. */
function twoColumnsAsStates(draft: Draft, columns: Column[]): string[][] {
  const candidates = informative(draft, columns)
  const isPlain = (names: string[]): boolean =>
    new Set(names.map(qubitInName)).size === 1 &&
    names.every((name) => !NAMES.signal.test(name) && !NAMES.numberedSignal.test(name))
  const pairs = quadraturePairs(namesOf(candidates))
  const areComplex =
    pairs.length === 2 && candidates.length === 4 && pairs.every(([name]) => name.endsWith('.re'))
  if (!areComplex && (candidates.length !== 2 || pairs.length > 0 || !isPlain(namesOf(candidates)))) return []
  const [first, second] = candidates
  const { arrays } = draft.tables[0].source
  const shape = arrays.find(({ name }) => name === draft.mapping.arrays[0])?.shape ?? []
  // The other state may well be in an array of the same shape.
  const hasTwin = shape.length > 1 && arrays.filter((other) => other.shape.join() === shape.join()).length > 1
  if (
    !areComplex &&
    (hasTwin ||
      correlationScore(first.values, second.values) > 6 ||
      columnsOf(draft).some(({ derived }) => derived) ||
      candidates.some(({ values }) => rowsTakeTurns(head(values))) ||
      looksTwoPeaked(first.values) ||
      (looksTwoPeaked(second.values) && !sharesAPeak(second.values, first.values)))
  ) {
    throw new OpenQuestion(
      `"${first.name}" and "${second.name}" could be the two states, or I and Q without labels. Name the states' columns, or say which peak is +, or how the rows are interleaved.`,
      { stateColumns: null, plusPeak: null, period: null }
    )
  }
  const states = areComplex ? [0, 1].map((part) => pairs.map((pair) => pair[part])) : [namesOf(candidates)]
  draft.notes.push({
    message: `${describeStates(states[0])}${areComplex ? '' : " If they are I and Q of one state, add the other state's file."}`,
    hint: { fileStates: null }
  })
  return states
}

/** Where each qubit has a state column of its own, such as state2, that column labels only I2 and Q2. */
function labelledGroups(draft: Draft, groups: ColumnGroup[]): ColumnGroup[] {
  const state = columnNamed(draft, draft.mapping.stateColumn)
  const numberIn = (name: string): string | undefined => /\d+/.exec(name)?.[0]
  const own = groups.filter(
    ([name]) => state && numberIn(name) !== undefined && numberIn(name) === numberIn(state.name)
  )
  if (!state || state.derived || draft.purpose !== 'calibration' || own.length === 0) return groups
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
  if (states.length === 0 && hasReadouts(mapping))
    states = stateVariants(namesOf(columns), true).filter(([minus]) =>
      /(state|prep(ared)?)[\s_]?0/i.test(minus)
    )
  const isChosen = choices.stateColumns?.minus?.length && choices.stateColumns.plus?.length
  if (states.length > 0 && !isChosen && (purpose === 'records' || differInDigits(states[0])))
    draft.notes.push({
      message: `${describeStates(states[0])} If they are something else, say where the states are.`,
      hint: { labels: null }
    })
  if (states.length === 0 && purpose === 'calibration' && !isChosen && draft.tables.length === 1)
    states = twoColumnsAsStates(draft, columns)
  if (states.length === 0 && mapping.labels !== 'columns')
    return void (mapping.signal = groupsFor(draft, columns))

  mapping.labels = 'columns'
  const minusColumns = states.flatMap(([name]) => columnNamed(draft, name) ?? [])
  const qubits = new Set(namesOf(minusColumns).map((name) => /q(ubit|b)?_?\d+/i.exec(name)?.[0]))
  const eachAQubit =
    qubits.size === minusColumns.length &&
    !qubits.has(undefined) &&
    quadraturePairs(namesOf(minusColumns)).length === 0
  const minusGroups =
    isChosen || states.length === 0
      ? []
      : eachAQubit
        ? namesOf(minusColumns).map((name) => [name])
        : groupsFor(draft, minusColumns)
  const guessed = stateColumnsOf(minusGroups, (group, role) =>
    group.map((name) => states.find(([minus]) => minus === name)?.[role])
  )
  mapping.stateColumns = perRole((role) => choices.stateColumns?.[role] ?? guessed[role])
  noteUnusedThirds(draft, states)
  if (mapping.stateColumns.minus.length === 0 || mapping.stateColumns.plus.length === 0) {
    throw new OpenQuestion('Say which columns hold each state.', { stateColumns: null })
  }
}
