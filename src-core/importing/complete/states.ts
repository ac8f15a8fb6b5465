import { requireColumn } from '../column'
import { POSITION_COLUMN, RUN_COLUMN, type Mapping, type MappingChoices, type Role } from '../mapping'
import { rolesFromFileNames, stateVariants } from '../names'
import { OpenQuestion, type Remark } from '../question'
import { columnsOf, namesOf, type Draft } from './draft'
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
  return mapping.qubit === null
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
