import { aside, likely, possible } from '../proposal'
import type { TraceFormat } from '../../shots/traces'
import { qubitGroups } from '../mapping'
import { quadraturePairs } from '../names'
import { OpenQuestion } from '../question'
import { squeezed, type Source } from '../source'
import { deepestArrays, FEWEST_SAMPLES, sampleColumns } from '../traces/layout'
import { canInterleave } from '../traces/signs'
import type { Draft } from './draft'
import type { Rule } from './lead'
import type { Files } from './files'

/** The shape of what could be traces, and whether it holds I and Q in another way than by interleaving. */
function outlineOf(source: Source, arrays: string[]): { shape: number[]; hasPair: boolean } {
  if (source.lineMap) {
    const families = [...sampleColumns(source).values()]
    const [columns] = families
    return { shape: columns ? [columns[0].values.length, columns.length] : [], hasPair: families.length > 1 }
  }
  const deepest = deepestArrays(source, arrays)
  const hasPair =
    deepest[0]?.imaginary !== undefined || quadraturePairs(deepest.map(({ name }) => name)).length > 0
  return { shape: deepest[0] ? squeezed(deepest[0]) : [], hasPair }
}

/** Where no axis has the calibration's length, the likeliest is taken, so that the refusal can name its length. */
function findExpected({ mapping, notes }: Draft, source: Source, { length, channels }: TraceFormat): void {
  const { shape, hasPair } = outlineOf(source, mapping.arrays)
  if (shape.length < 2) return
  const mayInterleave = channels === 2 && !hasPair && mapping.interleaved !== false
  const isApart = !mapping.interleaved && (!mayInterleave || shape.includes(2))
  const axes = shape.map((_, axis) => axis).filter((axis) => axis === (mapping.timeAxis ?? axis))
  const [whole, doubled] = [length, 2 * length].map((size) => axes.filter((axis) => shape[axis] === size))
  const isDoubled = mayInterleave && doubled.length > 0 && !(isApart && whole.length > 0)
  const fitting = isDoubled ? doubled : whole
  const axis = fitting.at(-1) ?? axes.findLast((each) => shape[each] >= FEWEST_SAMPLES)
  if (axis === undefined) return
  mapping.timeAxis = axis
  if (isDoubled) mapping.interleaved = true
  if (fitting.length > 1) {
    notes.push({
      message: `Axes ${fitting.join(' and ')} are equally long, and axis ${axis} is read as the time.`,
      hint: { timeAxis: fitting[0] }
    })
  }
}

/** Whether the traces are of one real channel, whose samples could be I and Q in turn. */
export function mayBeInterleaved({ mapping, expectation }: Draft, files: Files): boolean {
  if (
    mapping.timeAxis === undefined ||
    mapping.interleaved !== undefined ||
    expectation?.traces?.channels === 1
  )
    return false
  const traces = files.traces(mapping).flat()
  return traces.every(canInterleave) && quadraturePairs(traces.map(({ rest }) => rest.name)).length === 0
}

/** Finds the time axis that a calibration leads one to expect, and whether I and Q take turns along it. */
export function settleTimeAxis(draft: Draft, files: Files): void {
  const { mapping, expectation, notes } = draft
  if (expectation?.traces) findExpected(draft, files.sources[0], expectation.traces)
  if (mapping.timeAxis === undefined) {
    if (!mapping.interleaved && !mapping.sampleTime) return
    throw new OpenQuestion(
      `Only traces ${mapping.interleaved ? 'can be interleaved' : 'have a sample time'}. Say along which axis time runs.`,
      { timeAxis: null }
    )
  }
  draft.choices = { ...draft.choices, timeAxis: mapping.timeAxis }
  if (!mayBeInterleaved(draft, files) || !files.tracesShow('zigzag', mapping)) return
  mapping.interleaved = true
  notes.push({
    message:
      'The mean trace zigzags from each sample to the next, so the samples are read as I and Q in turn. If they are one channel, say so.',
    hint: { noInterleaved: null }
  })
}

const FEWEST_COLUMNS = 6
const FEWEST_TRACES = 40

/** Each row of a table, or each column, is a trace. */
export const tableOfTraces: Rule = ({ files: { sources }, mapping, purpose, problem }) => {
  const [source] = sources
  if (!source.lineMap || purpose === 'records' || source.arrays.length < FEWEST_COLUMNS) return []
  if (mapping.timeAxis !== undefined) return []
  const [columns = []] = sampleColumns(source).values()
  if (columns.length < FEWEST_COLUMNS) return []
  // Where the columns could not be read as qubits, their number alone speaks for traces.
  const propose = problem && columns.length >= 16 ? likely : possible
  const axes =
    columns.length < FEWEST_TRACES ? [1] : columns.length > columns[0].values.length ? [0, 1] : [1, 0]
  return axes.map((timeAxis) => propose({ timeAxis }))
}

/** I and Q take turns along the time axis, though the mean trace does not show it. */
export const interleavedSamples: Rule = (lead) => {
  const isOneChannel = !lead.problem && qubitGroups(lead.mapping)[0]?.length === 1
  return isOneChannel && mayBeInterleaved(lead, lead.files) ? [aside({ interleaved: true })] : []
}
