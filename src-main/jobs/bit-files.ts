import { readFileSync, statSync } from 'node:fs'
import { basename, dirname, resolve } from 'node:path'
import { InputError } from '../../src-core/errors'
import { blankMapping } from '../../src-core/importing/mapping'
import type { Dataset, DatasetSummary } from '../../src-core/importing/summary'
import { DATASET } from '../../src-core/items'
import { save, type Job } from '../../src-core/jobs/job'
import type { BitFile } from '../../src-core/shots/payload'
import { keepFile } from '../export/kept-files'
import { describeFileError } from '../file-errors'
import { LIMITS, requireSize } from '../formats/limits'
import { distinctName, onDataThread } from './import-steps'

// Stim's result files have no header, so they go by their extension, and only a circuit says how many bits make a shot.

export function isBitFile(path: string): boolean {
  return /\.(b8|01)$/i.test(path)
}

function sharedBytesOf(path: string): Uint8Array {
  try {
    requireSize(basename(path), statSync(path).size, LIMITS.binaryBytes)
    const read = readFileSync(path)
    if (read.length === 0) throw new InputError(`Cannot read ${basename(path)}: it is empty.`)
    const bytes = new Uint8Array(new SharedArrayBuffer(read.length))
    bytes.set(read)
    return bytes
  } catch (error) {
    const cause = describeFileError(error)
    throw cause ? new InputError(`Cannot read ${basename(path)}: ${cause}`) : error
  }
}

export async function importBits(job: Job, path: string): Promise<Dataset> {
  keepFile(path, 'input')
  const format = /\.b8$/i.test(path) ? 'b8' : '01'
  const payload: BitFile = { purpose: 'bits', format, bytes: sharedBytesOf(path) }
  const source = {
    name: basename(path),
    format: `Stim .${format}`,
    ...(await onDataThread(job, 'fingerprint', { path }))
  }
  const value: DatasetSummary = {
    ...{ view: 'records', isPacked: true, axes: [], sources: [source], mapping: blankMapping() },
    ...{
      signal: { names: ['bit'], unit: '' },
      sweepUnit: '',
      counts: {},
      parts: 0,
      sketches: [],
      sketched: null
    },
    omissions: { skipped: 0, firstSkipped: [], filtered: 0 },
    warnings: []
  }
  const name = await distinctName(
    job,
    [{ name: source.name, folder: basename(dirname(resolve(path))) }],
    source.sha256
  )
  return { item: await save(job, { kind: DATASET, name, inputs: [], qubit: null, value }, payload), payload }
}
