import { ROLES, type Mapping, type MappingChoices } from './mapping'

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

/** If a calibration's states are a few late entries of an axis, the choices that read the entries before them as an experiment. */
export function asCalibrationPoints({
  stateColumn,
  stateValues,
  arrays,
  columnAxis,
  signal
}: MappingChoices): MappingChoices | null {
  const positions = ROLES.map((role) => stateValues?.[role]?.map(Number) ?? []).filter(
    ({ length }) => length > 0
  )
  if (
    !/^axis\d+$/.test(stateColumn ?? '') ||
    positions.length < 2 ||
    positions.flat().some((at) => !(at > 2))
  )
    return null
  return { arrays, columnAxis, signal, calibrationPoints: positions }
}
