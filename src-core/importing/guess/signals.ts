import { describeSignal } from '../../shots/signal'
import { InputError } from '../../errors'
import { times } from '../../numerics/arrays'
import { compareKeys, listNames, type Column } from '../column'
import type { ColumnGroup } from '../mapping'
import { informative, isHerald, isSettingOrVerdict } from './candidates'
import { namesOf, type Draft } from './draft'
import { OpenQuestion } from '../question'
import { areNamedAlike, hasWord, isNamed, NAMES, quadraturePairs, qubitInName, readoutInName } from '../names'
import { head, isConstant, isPhotonCounts, isRowNumber, meanStep } from '../shape'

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
  if (names.length > size && (size > 1 || !areNamedAlike(names))) {
    notes.push({
      message: `The columns ${listNames(names)} are read as ${size > 1 ? 'I and Q of each outcome in turn' : 'the outcomes of a record'}. To change that, name them.`,
      hint: { signal: null }
    })
  }
  return times(names.length / size, (i) => names.slice(i * size, (i + 1) * size))
}

/** A readout before the preparation, such as I_pre and Q_pre, is no further qubit. */
function withoutHeralds(draft: Draft, groups: ColumnGroup[]): ColumnGroup[] {
  const heralds = groups.filter(([name]) => isHerald(draft, { name }))
  if (heralds.length === 0 || heralds.length === groups.length) return groups
  const { notes } = draft
  notes.push({
    message: `${listNames(heralds.flat(), 4)} are taken for a readout before the preparation, and left out. They can herald the shots.`,
    hint: { herald: heralds[0] }
  })
  return groups.filter((group) => !heralds.includes(group))
}

/** Arrays with I and Q along an axis, one for each qubit. */
function groupsByArray(names: string[]): ColumnGroup[] {
  const stems = [...new Set(names.map((name) => name.replace(/\[[01]\]$/, '')))]
  const pairs = stems.map((stem) => [`${stem}[0]`, `${stem}[1]`])
  return stems.length > 1 && pairs.flat().join('\n') === names.join('\n') ? pairs : []
}

/** Columns whose names each hold a qubit's, one or two for every qubit. Those that hold none are about something else. */
function groupsByQubit(names: string[]): ColumnGroup[] {
  const qubits = names.map(qubitInName)
  const groups = [...new Set(qubits)]
    .filter(Boolean)
    .map((qubit) => names.filter((_, i) => qubits[i] === qubit))
  const areEven = groups.every(({ length }) => length <= 2 && length === groups[0].length)
  return groups.length > 1 && areEven ? groups : []
}

/** I and Q come through one amplifier, so their noise is much the same. */
export function couldBeQuadratures([first, second]: Column[]): boolean {
  const ratio = meanStep(first.values) / meanStep(second.values)
  return first.values.length < 20 || first.unit !== second.unit || !(Math.abs(Math.log10(ratio)) > 1.5)
}

export function groupsFor(draft: Draft, columns: Column[]): ColumnGroup[] {
  const { expectation, notes, mapping } = draft
  const all = namesOf(columns)
  // Joint shots are laid out as records are. Where each calibration names its own columns, those say which is whose.
  const purpose = mapping.joint ? 'records' : draft.purpose
  const own = expectation?.signals?.flat() ?? []
  if (
    mapping.joint &&
    expectation?.signals &&
    new Set(own).size === own.length &&
    own.every((name) => all.includes(name))
  )
    return expectation.signals.toSorted(([a], [b]) => all.indexOf(a) - all.indexOf(b))
  const expected = expectation?.signalNames ?? []
  const size = expected.length
  // The calibration's own columns come first, unless they may be only one qubit's among several.
  const isOneOfSeveral =
    purpose === 'records' && all.length > size && expected.some((name) => /\d/.test(name))
  const alike = groupsLike(expected, all)
  if (alike.length > 1) return alike
  if (size > 0 && !isOneOfSeveral && expected.every((name) => all.includes(name))) return [expected]
  // Beside other columns, i may count the rows, and x and y may be a position.
  const isNoQuadrature = ({ name, unit, values }: Column): boolean =>
    values.length >= 20 &&
    ((/^[ix]$/.test(name) && isRowNumber(head(values))) ||
      (/^x$/i.test(name) && isConstant(values)) ||
      hasWord({ name: `${name} ${unit}` }, NAMES.place))
  const named = withoutHeralds(
    draft,
    groupsByName(
      namesOf(columns.filter((column) => !isNoQuadrature(column) && !isSettingOrVerdict(column, columns)))
    )
  )
  const phase = columns.find((column) => isNamed(column, NAMES.phase))
  if (phase && named.length === 1 && named[0].length === 1 && named[0][0] !== phase.name)
    notes.push({
      message: `Only "${named[0][0]}" is read as the signal. To use "${phase.name}" as well, name both.`,
      hint: { signal: null }
    })
  if (named.length > 0) return named
  const candidates = informative(draft, columns)
  const names = withoutHeralds(
    draft,
    namesOf(candidates).map((name) => [name])
  ).flat()
  const isSweep = purpose === 'estimation' && size === 1 && !names.some((name) => NAMES.nameless.test(name))
  if (isSweep && new Set(names.map((name) => name.replace(/[-\d.]+/g, '#'))).size === 1)
    return names.map((name) => [name])
  if (names.length === 1) return [names]
  if (mapping.groupsAre === 'readout' && size < 2 && new Set(names.map(readoutInName)).size === names.length)
    return names.toSorted(compareKeys).map((name) => [name])
  if (size !== 1 && groupsByArray(names).length > 0) return groupsByArray(names)
  const ofQubits = groupsByQubit(names)
  if (
    ofQubits.length > 0 &&
    (purpose === 'calibration' || size === 0 || (mapping.by && ofQubits[0].length === size))
  )
    return ofQubits
  const left = candidates.filter(({ name }) => names.includes(name))
  const areCounts = left.every(({ values }) => values.length >= 100 && isPhotonCounts(values))
  if (areCounts && names.length === 2 && (purpose === 'calibration' || size === 0)) {
    notes.push({
      message: `${listNames(names)} hold photon counts, so each is read as a signal of its own.`,
      hint: { signal: null }
    })
    return names.map((name) => [name])
  }
  // With no calibration to say otherwise, each entry along a long axis of an array is one outcome.
  if (purpose === 'records' && size === 0 && names.length > 2 && names.every((name) => /\[\d+\]$/.test(name)))
    return names.map((name) => [name])
  if (purpose === 'records' && size > 0 && names.length % size === 0) return groupsByPlace(draft, names, size)
  if (names.length === 2 && size !== 1 && couldBeQuadratures(left)) {
    const note = `"${names[0]}" and "${names[1]}" are read as I and Q.`
    if (draft.mapping.labels !== 'columns') notes.push({ message: note })
    return [names]
  }
  const hint = size > 0 ? ` The calibration expects ${describeSignal(size)}.` : ''
  const states =
    purpose === 'calibration' && draft.mapping.labels === 'none' ? ", or name each state's columns" : ''
  throw new OpenQuestion(
    `Any of the columns ${listNames(names)} could be the signal.${hint} Say which${states}.`,
    { signal: null }
  )
}
