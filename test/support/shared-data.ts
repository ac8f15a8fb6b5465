import { existsSync } from 'node:fs'
import { resolve } from 'node:path'

/** Measured data from public repositories. It is not part of the project, so its tests skip without it. */
export const MEASURED = resolve(process.env.SOFTSHOT_MEASURED_DATA ?? '../shared/data')
export const hasMeasuredData = existsSync(MEASURED)

export const measured = (path) => resolve(MEASURED, path)

export const bogota = (pair, which, prepared = ['00', '01', '10', '11']) =>
  prepared.map((state) => measured(`ibm-bogota/dataset_bogota_${pair}_${state}_${which}.csv`))
