import { findColumn, type Column } from '../column'
import type { Mapping } from '../mapping'
import type { Source } from '../source'
import { findArray, tableOf, type Table } from '../table'
import { guessArrays } from './arrays'
import { NAMES, stateVariants } from './names'

/** The column of another file that plays the part of `column`, though its name differs. */
function counterpart(column: Column, first: Column[], own: Column[]): Column | undefined {
  const spare = own.filter(({ name }) => !findColumn(first, name))
  const renamed = spare.find(({ name }) => stateVariants([column.name, name], true).length > 0)
  const isNameless = (columns: Column[]): boolean => columns.every(({ name }) => NAMES.nameless.test(name))
  const goesByPlace =
    own.length === first.length && (own.length === 1 || isNameless(own) || isNameless(first))
  return renamed ?? (goesByPlace ? own[first.indexOf(column)] : undefined)
}

/** A table for each file. The mapping names the first file's columns; Ie in a later file answers to Ig. */
export function tablesOf(sources: Source[], mapping: Mapping): Table[] {
  const tables = sources.map((source, file) => {
    const sharesNames = file === 0 || mapping.arrays.some((name) => findArray(source, name))
    return tableOf(source, sharesNames ? mapping : { ...mapping, arrays: guessArrays(source) })
  })
  const [first, ...later] = tables.map(({ columns }) => columns.filter(({ derived }) => !derived))
  for (const own of later) {
    for (const column of first.filter(({ name }) => !findColumn(own, name))) {
      const other = counterpart(column, first, own)
      if (other) other.aliases = [...other.aliases, column.name]
    }
  }
  return tables
}
