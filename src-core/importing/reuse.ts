import type { Item } from '../items'
import type { Mapping, MappingChoices } from './mapping'
import type { Source } from './source'

/** A mapping as choices for the next file, without the fields that its way of labelling leaves unused. */
export function reusable({
  signal,
  stateColumn,
  stateValues,
  stateColumns,
  fileStates,
  bins,
  arrays,
  ...rest
}: Mapping): MappingChoices {
  const labelling = {
    column: { signal, stateColumn, stateValues },
    columns: { stateColumns },
    files: { signal, fileStates },
    none: { signal }
  }
  return {
    ...rest,
    ...labelling[rest.labels],
    ...(rest.content === 'histogram' && { bins }),
    ...(arrays.length > 0 && { arrays })
  }
}

/** What the user chose for some files, which holds for the next files of that layout. */
export interface ChosenReading {
  layout: string
  choices: MappingChoices
}

/**
 * What stays the same from one run of a measurement to the next: the arrays' names, units and shapes, but not the
 * number of shots, which is taken to be the longest axis. Several files are also known by their names without dates.
 */
export function layoutOf(sources: Source[]): string {
  return JSON.stringify(
    sources.map(({ name, arrays }) => [
      sources.length > 1 ? name.replace(/\d[\d_T:-]{4,}\d/g, '') : '',
      ...arrays.map(({ name, unit = '', shape, imaginary }) => {
        const shots = shape.indexOf(Math.max(...shape))
        return [name, unit, Boolean(imaginary), ...shape.map((size, axis) => (axis === shots ? 0 : size))]
      })
    ])
  )
}

/** The choices for the last data set of this layout, unless it was read as guessed. */
export function lastReading(
  datasets: Item<{ reading?: ChosenReading }>[],
  sources: Source[]
): { name: string; choices: MappingChoices } | null {
  const layout = layoutOf(sources)
  const last = datasets.findLast(({ value }) => value.reading?.layout === layout)
  const choices = last?.value.reading?.choices ?? {}
  const isChosen = Object.values(choices).some((choice) => choice !== undefined)
  return last && isChosen ? { name: last.name, choices } : null
}
