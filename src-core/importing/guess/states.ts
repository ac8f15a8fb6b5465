import { groupsFor } from './signals'
import { customary, likely, named, possible } from '../proposal'
import { times } from '../../numerics/arrays'
import { requireColumn } from '../column'
import { isFileKey } from '../file-keys'
import {
  POSITION_COLUMN,
  RUN_COLUMN,
  type Mapping,
  type MappingChoices,
  type Role,
  perRole,
  ROLES
} from '../mapping'
import { rolesFromFileNames, stateVariants, roleOfLabel } from '../names'
import { OpenQuestion, type Remark } from '../question'
import { signalCandidates } from './candidates'
import { columnsOf, namesOf, type Draft } from './draft'
import type { Rule } from './lead'
import { findStateColumn } from './state-column'

/** Where the states are. The values of a state column, and labels in the names of columns, are settled later. */
export type Labelling = Pick<Mapping, 'labels'> &
  Partial<Pick<Mapping, 'stateColumn' | 'fileStates'>> & { notes?: Remark[] }

function givenSource({
  labels,
  stateColumns,
  fileStates,
  stateColumn
}: MappingChoices): Mapping['labels'] | undefined {
  if (labels) return labels
  if (stateColumns) return 'columns'
  if (fileStates) return 'files'
  return stateColumn ? 'column' : undefined
}

function patternColumn({ mapping, choices, purpose }: Draft): string | undefined {
  if (purpose !== 'calibration' && !choices.stateValues) return undefined
  if (mapping.period) return POSITION_COLUMN
  return mapping.runs && ![choices.qubit, choices.by].includes(RUN_COLUMN) ? RUN_COLUMN : undefined
}

function inColumn(draft: Draft, stateAxis: string | undefined): Labelling | undefined {
  const known = draft.choices.stateColumn ?? patternColumn(draft) ?? stateAxis
  const found = known === undefined ? findStateColumn(draft) : { name: known, notes: [] }
  if (!found) return undefined
  const { name } = requireColumn(columnsOf(draft), found.name, draft.tables[0].source.name)
  return { labels: 'column', stateColumn: name, notes: found.notes }
}

function rolesInFileNames({ purpose, mapping, tables }: Draft): Role[] | null {
  const sources = tables.map(({ source }) => source)
  if (purpose === 'calibration') return rolesFromFileNames(sources, true)
  return mapping.qubit === null || (mapping.readout && !isFileKey(mapping.qubit))
    ? rolesFromFileNames(sources, /state|prep|logical/i.test(sources[0].name))
    : null
}

function inFiles(draft: Draft): Labelling | undefined {
  const { choices, tables } = draft
  const roles = choices.fileStates ?? rolesInFileNames(draft)
  if (!roles) return undefined
  return {
    labels: 'files',
    fileStates: tables.map((_, file) => roles[file] ?? null),
    notes: choices.fileStates ? [] : [{ message: "The states are read from the files' names." }]
  }
}

function required(labelling: Labelling | undefined, question: string, setting: keyof Mapping): Labelling {
  if (labelling) return labelling
  throw new OpenQuestion(question, { [setting]: null })
}

/** Finds labels in a column, an array axis, the rows' order or the files' names. */
export function labellingOf(draft: Draft, stateAxis: string | undefined): Labelling {
  const given = draft.purpose === 'estimation' ? 'none' : givenSource(draft.choices)
  switch (given) {
    case 'none':
    case 'columns':
      return { labels: given }
    case 'column':
      return required(inColumn(draft, stateAxis), 'Say which column holds the prepared state.', 'stateColumn')
    case 'files':
      return required(inFiles(draft), 'Say which file holds which state.', 'fileStates')
    case undefined: {
      const areInNames = stateVariants(namesOf(columnsOf(draft)), false).length > 0
      return inColumn(draft, stateAxis) ?? (areInNames ? undefined : inFiles(draft)) ?? { labels: 'none' }
    }
  }
}

/** What the form shows while the labelling is still open. */
export function openLabelling({ choices, tables, purpose }: Draft): Labelling {
  const labels = purpose === 'estimation' ? 'none' : (givenSource(choices) ?? 'none')
  return { labels, fileStates: labels === 'files' ? tables.map(() => null) : [] }
}

function roleOf({ state }: { state?: string }): Role | null {
  return state === undefined ? null : roleOfLabel(state)
}

/** The file's attributes name the state of each array, or of each file. */
export const stateAttributes: Rule = (lead) => {
  const { purpose, tables } = lead
  if (purpose === 'estimation' || !tables[0]?.columns.some(roleOf)) return []
  const columns = signalCandidates(lead)
  const own = perRole((role) => columns.filter((column) => roleOf(column) === role))
  if (own.minus.length > 0 && own.minus.length === own.plus.length) {
    const groups = groupsFor(lead, own.minus)
    const stateColumns = perRole((role) =>
      own[role].length === own.minus.length
        ? groups.map((group) => group.map((name) => own[role][namesOf(own.minus).indexOf(name)].name))
        : []
    )
    return [named({ stateColumns })]
  }
  const fileStates = tables.map((table) => table.columns.map(roleOf).find(Boolean) ?? null)
  return fileStates.includes('minus') && fileStates.includes('plus') ? [named({ fileStates })] : []
}

/** Each file holds one state, though its name does not say which. */
export const filesAsStates: Rule = ({ lacksLabels, files: { sources } }) => {
  const count = sources.length
  if (!lacksLabels || count === 1) return []
  return [
    likely({ fileStates: count === 3 ? [...ROLES] : times(count, (file) => ROLES[file % 2]) }),
    likely({ fileStates: times(count, (file) => ROLES[1 - (file % 2)]) }),
    likely({ fileStates: times(count, (file) => ROLES[Number(2 * file >= count)]) })
  ]
}

/** The shots are a mix of both states. Only the user knows which peak is +. */
export const unlabelledMix: Rule = ({ lacksLabels, mapping, tables, problem }) => {
  if (!lacksLabels || tables.length === 0) return []
  const isOnlyLabelsMissing = mapping.labels === 'none' && problem?.hint?.plusPeak === null
  const labels = isOnlyLabelsMissing ? {} : { labels: 'none' as const }
  // Spin readouts seldom have labels. Labels that fit the numbers well still raise a question.
  const isUsual = isOnlyLabelsMissing && mapping.timeAxis !== undefined && tables.length === 1
  return [
    ...(isUsual ? [customary({ plusPeak: 'high' })] : []),
    possible({ ...labels, plusPeak: 'high' }),
    possible({ ...labels, plusPeak: 'low' })
  ]
}
