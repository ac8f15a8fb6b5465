import { open } from 'node:fs/promises'
import { basename, dirname, resolve } from 'node:path'
import { CALIBRATION_FORMAT, CHIP_FORMAT, type Calibration } from '../../src-core/calibration/calibration'
import { dateOfFile } from '../../src-core/dates'
import { CALIBRATION, CHIP, type Item } from '../../src-core/items'
import { save, taskRunner, type Job } from '../../src-core/jobs/job'
import { keepFile } from '../export/kept-files'

const onFilesThread = taskRunner<typeof import('./tasks/files')>('files')

/** A file's first bytes. There are none if it cannot be read, which is left to the data reader to explain. */
export async function headOf(path: string): Promise<string> {
  const file = await open(path).catch(() => null)
  const read = await file?.read(Buffer.alloc(200)).catch(() => null)
  await file?.close()
  return read?.buffer.toString('latin1', 0, read.bytesRead) ?? ''
}

export function opensCalibrations(head: string): boolean {
  return [CALIBRATION_FORMAT, CHIP_FORMAT].some((format) => head.includes(`"${format}"`))
}

/** The calibrations of a chip file stand under one item for the chip. */
export async function importCalibrations(job: Job, path: string): Promise<Item<Calibration>[]> {
  keepFile(path, 'input')
  const date = dateOfFile({ name: basename(path), folder: basename(dirname(resolve(path))) })
  const read = await onFilesThread(job, 'readCalibrations', path)
  const calibrations = read.map((calibration) => ({ ...(date && { date }), ...calibration }))
  const entry = { name: basename(path, '.json'), inputs: [], qubit: null }
  if (calibrations.length === 1)
    return [await save(job, { ...entry, kind: CALIBRATION, value: calibrations[0] })]
  const qubits = calibrations.map(({ qubit }, i) => qubit ?? String(i + 1))
  const chip = await save(job, { ...entry, kind: CHIP, value: { qubits } })
  const items: Item<Calibration>[] = []
  for (const [i, value] of calibrations.entries()) {
    const name = `Qubit ${qubits[i]}, ${chip.name}`
    items.push(await save(job, { kind: CALIBRATION, name, inputs: [chip.id], qubit: qubits[i], value }))
  }
  return items
}
