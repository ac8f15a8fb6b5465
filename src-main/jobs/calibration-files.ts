import { basename } from 'node:path'
import type { Calibration } from '../../src-core/calibration/calibration'
import { CALIBRATION, CHIP, type Item } from '../../src-core/items'
import { save, taskRunner, type Job } from '../../src-core/jobs/job'
import { keepFile } from '../export/kept-files'

const onFilesThread = taskRunner<typeof import('./tasks/files')>('files')

/** The calibrations of a chip file stand under one item for the chip. */
export async function importCalibrations(job: Job, path: string): Promise<Item<Calibration>[]> {
  keepFile(path, 'input')
  const calibrations = await onFilesThread(job, 'readCalibrations', path)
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
