import type { Mapping, MappingChoices } from './mapping'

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
