// What a file says of its own axes, by their names and labels.
import type { ImportRequest, MappingChoices } from '../mapping'
import {
  leafOf,
  NAMES,
  quadraturePairs,
  qubitInName,
  roleOfLabel,
  rolesFromFileNames,
  stateVariants
} from '../names'
import { isRowNumber } from '../shape'
import type { Source } from '../source'
import { FEWEST_SAMPLES } from '../traces/layout'
import { filteredNames } from '../where'
import { arrayAxes, type ArrayAxis } from './array-axes'
import { isOverruled, withRoles, type AxisRole } from './choices'
import type { AxisWord } from './entries'
import { chosenRole, indexIn, standsFor } from './of-mapping'

const BY_NAME: [AxisWord, RegExp][] = [
  ['qubit', NAMES.qubit],
  ['qubit', /^(q|qubit|ion|atom|site)s?$/],
  ['state', /^((prep(ared)?|init(ial)?|qubit)_?)?states?$|^prep(ared|aration)?$/],
  ['iq', /^(i_?q|quadratures?|re_?im|real_?imag|complex)$/],
  ['shot', /^(single_?)?(shot|record|trial)s?$/],
  ['sequence', /^(random_?)?(seq(uence)?|seed|circuit|randomi[sz]ation)s?$/],
  ['basis', /(^|_)(bas[ie]s|pauli)(_|\d|$)/],
  ['readout', /^(round|cycle|readout|meas(urement)?)s?$/],
  ['time', /^(trace|adc)_?(time|sample)s?$|^time_?(bin|sample)s?$/],
  ['bin', /^bins?(_?cent(er|re)s?)?$/]
]
/** A π pulse that is switched off and on prepares the two states. */
const PI_PULSE = /^(with_|apply_)?(pi|x180)(_?pulse)?(_(on|enabled?|output))?$/
/** Beside an axis of shots, these may as well count the readouts of a record. */
const REPEATS = /^(rep(etition|eat)?|run|iteration|loop|av(era)?ge?)s?$/
/** These name a swept delay as often as the time in a trace. */
const PLAIN_TIME = /^(t|times?|samples?|readout_?time)(_?[mnuµ]?s)?$/
/** Names that libraries make up, or that fit qubits as well as settings. */
const SAYS_NOTHING =
  /^(axis|index|idx|acq|[nxyz]|row|col(umn)?|channel|resonator)?s?_?\d*$|dim_?\d+$|^acq_index/
const SWEPT = new RegExp(
  `^(?!(channel|resonator)s?$).*(${NAMES.setting.source}|time|delay|wait|tau|depth|clifford|phase|angle|sweep)`,
  'i'
)
/** Times are often rounded when they are written. */
const EVEN = 0.05

/** Without the n_ or _index that only says that it counts, or the name of a qubit at its end. */
function wordOf({ dimension = '' }: Pick<ArrayAxis, 'dimension'>): string {
  const word = dimension.toLowerCase().replace(/[\s-]+/g, '_')
  return word.replace(/^(n|nb|num|number)_(of_)?|_(id|idx|index|number|no)$|(?<=[a-z]{3})_?q\d+$/g, '')
}

function byLabels({ declared, size }: ArrayAxis): AxisWord | undefined {
  const labels = declared?.labels
  if (!labels) return undefined
  if (size === 2 && quadraturePairs(labels).length > 0 && !/^[xy]$/i.test(labels[0])) return 'iq'
  if (size <= 3 && labels.every(roleOfLabel)) return 'state'
  if (labels.every((label) => /^([+-]?[XYZ])+$/.test(label))) return 'basis'
  return labels.every((label) => qubitInName(label) === label.toLowerCase()) ? 'qubit' : undefined
}

/** The role that the name of an axis or of its coordinates gives it. */
export function roleInName(name = ''): AxisWord | undefined {
  const word = wordOf({ dimension: leafOf(name) })
  return BY_NAME.find(([, pattern]) => pattern.test(word))?.[0]
}

function byName(axis: ArrayAxis): AxisWord | undefined {
  if (axis.size === 2 && PI_PULSE.test(wordOf(axis))) return 'state'
  const role = roleInName(axis.dimension) ?? byLabels(axis)
  return role === 'iq' && axis.size !== 2 ? undefined : role
}

function isEven({ declared }: ArrayAxis): boolean {
  const values = declared?.values ?? new Float64Array()
  const step = values[1] - values[0]
  return values.every(
    (value, i) => i === 0 || Math.abs(value - values[i - 1] - step) <= EVEN * Math.abs(step)
  )
}

/**
 * A trace is evenly sampled, and lies within its shot. Such an axis could still be a swept delay, so it is only believed
 * to be a trace beside prepared states, or for a calibration made from traces.
 */
function roleOfTime(
  axis: ArrayAxis,
  shot: number,
  hasStates: boolean,
  { expectation }: ImportRequest
): AxisRole {
  // Around the shots of an experiment, samples are random draws.
  if (wordOf(axis).startsWith('sample'))
    return axis.number > shot && hasStates
      ? 'time'
      : axis.number < shot && !hasStates
        ? 'sequence'
        : undefined
  if (axis.size < FEWEST_SAMPLES || !isEven(axis)) return 'sweep'
  if (expectation) return expectation.traces ? 'time' : 'sweep'
  if (axis.number > shot) return hasStates ? 'time' : undefined
  return hasStates || !axis.declared ? undefined : 'sweep'
}

/** Two or three entries may be states under a name of the lab's own, and names or 0, 1, 2, … may be those of qubits. */
function isSetting(axis: ArrayAxis): boolean {
  const { declared, size } = axis
  const hasSteps = declared !== undefined && !declared.labels && !isRowNumber(declared.values)
  return SWEPT.test(wordOf(axis)) || (hasSteps && (size > 3 || Boolean(declared.unit)))
}

/** Beside the shots, coordinates 0, 1, 2, … under a name of the lab's own count something that was varied. */
function isNumberedSetting(axis: ArrayAxis): boolean {
  const { declared, size } = axis
  const word = wordOf(axis)
  return (
    declared !== undefined && !declared.labels && size > 3 && !SAYS_NOTHING.test(word) && !REPEATS.test(word)
  )
}

/** Null where an axis may be a trace or a sweep, which the numbers or the user must decide. */
function declaredRoles(axes: ArrayAxis[], areLabelled: boolean, request: ImportRequest): AxisRole[] | null {
  const roles: AxisRole[] = axes.map((axis) => chosenRole(axis, request.choices) ?? byName(axis))
  const open = (): ArrayAxis[] => axes.filter(({ number }) => roles[number] === undefined)
  const hasShots = (): boolean => roles.includes('shot') || roles.includes('bin')
  if (!hasShots()) for (const axis of open()) if (REPEATS.test(wordOf(axis))) roles[axis.number] = 'shot'
  const counters = open().filter((axis) => !isSetting(axis) && !PLAIN_TIME.test(wordOf(axis)))
  const mayCountShots = (axis: ArrayAxis): boolean =>
    axes.every(({ size }) => size <= axis.size) || (axis.size > 3 && /^(n|index|idx|acq)$/.test(wordOf(axis)))
  if (!hasShots() && counters.length === 1 && mayCountShots(counters[0])) roles[counters[0].number] = 'shot'
  // Where no axis counts the shots, "measurement" or "sequence" may.
  if (!hasShots())
    for (const { number } of axes)
      if (roles[number] === 'readout' || roles[number] === 'sequence') roles[number] = undefined
  const hasStates = roles.includes('state') || areLabelled
  for (const axis of open()) {
    const word = wordOf(axis)
    if (PLAIN_TIME.test(word)) {
      roles[axis.number] = hasShots()
        ? roleOfTime(axis, roles.indexOf('shot'), hasStates, request)
        : undefined
      if (!roles[axis.number]) return null
    } else if (hasShots() && (isSetting(axis) || isNumberedSetting(axis))) roles[axis.number] = 'sweep'
  }
  return roles
}

/** The choices, with the role of every axis whose name or labels give it one. What the user chose comes first. */
export function believed(sources: Source[], names: string[], request: ImportRequest): MappingChoices {
  const { choices } = request
  const [source] = sources
  const axes = arrayAxes(source, names)
  if (axes.length < 2 || !axes.some(({ dimension }) => dimension)) return choices
  const areLabelled =
    stateVariants(names, false).length > 0 ||
    Boolean(choices.fileStates ?? rolesFromFileNames(sources, false))
  const declared = declaredRoles(axes, areLabelled, request)
  if (!declared) return choices
  const roles = axes.map((axis): AxisRole => {
    const role = declared[axis.number]
    if (chosenRole(axis, choices)) return role
    const index = choices.where?.map((each) => indexIn(each, axis)).find((each) => each !== undefined)
    const isFiltered = filteredNames(choices.where).some((name) => standsFor(axis, name))
    const isDoubled =
      !['shot', 'sweep', 'basis'].includes(String(role)) &&
      declared.indexOf(role) !== declared.lastIndexOf(role)
    const isOpen = isOverruled(axis, role, choices) || isDoubled || (isFiltered && role !== 'state')
    return index ?? (isOpen ? undefined : role)
  })
  // An axis that is only left over may hold the bins of a histogram as well as shots.
  const namesItsRows = (axis: ArrayAxis): boolean =>
    ['shot', 'bin'].includes(String(roles[axis.number])) &&
    (byName(axis) !== undefined || REPEATS.test(wordOf(axis)))
  const isWhole = !roles.includes(undefined) && axes.some(namesItsRows)
  return isWhole ? { ...choices, axes: roles.map(String) } : withRoles(source, names, roles, choices)
}
