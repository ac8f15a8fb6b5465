import { isFileKey } from '../../../src-core/importing/file-keys'
import { FILE_COLUMN } from '../../../src-core/importing/mapping'
import type { Preview } from '../../../src-core/importing/preview'

type Option = [name: string | null, text: string]

/** What can name a qubit, a record or a point: a column, the file, or a part of its name that is in use. */
export function keyOptions({ columns, files, mapping: { qubit, by } }: Preview): Option[] {
  const parts = [qubit, by].filter((name) => name && name !== FILE_COLUMN && isFileKey(name))
  return [
    [null, 'None'],
    ...columns.map(({ name }): Option => [name, name]),
    ...(files.length > 1 ? [[FILE_COLUMN, 'The file'] as Option] : []),
    ...parts.map((name): Option => [name, "Part of the file's name"])
  ]
}
