import { createHash } from 'node:crypto'
import { closeSync, openSync, readFileSync, readSync, statSync } from 'node:fs'
import { basename, dirname, resolve } from 'node:path'
import type { Contents, Source } from '../../src-core/importing/source'
import { InputError, messageOf } from '../../src-core/errors'
import { describeFileError } from '../file-errors'
import { LIMITS, requireSize } from './limits'
import { readMatlab } from './matlab'
import { PICKLE_REMEDY, readNpy, readNpz } from './numpy'
import { readDelimited } from './text/delimited'
import type { TextOptions } from './text/dialect'
import { asciiCompatible, decodeText, utf16Of } from './text/encoding'
import { listZip } from './zip'

/** A file, or text that the user pasted. */
export type Input = { path: string } | { name: string; text: string }

const CHUNK_BYTES = 2 ** 21
const HDF5_SIGNATURE = '\x89HDF\r\n\x1a\n'
/* eslint-disable no-control-regex -- signatures are bytes */
const OTHER_FORMATS: [RegExp, string][] = [
  [
    /^SQLite format 3/,
    "it is an SQLite database. If it is a Softshot project, open it as one. From any other, such as QCoDeS's, export the run as CSV or NetCDF."
  ],
  [/^PAR1|^ARROW1/, 'it is a Parquet or Arrow file. Save the table as CSV: df.to_csv("shots.csv").'],
  [/^ÐÏ.à/s, 'it is an old or password-protected Excel file. Save it as .xlsx or CSV.'],
  [/^\x1f\x8b|^BZh\d1AY|^ý7zXZ/, 'it is compressed. Unpack it first.'],
  [/^TDSm/, 'it is a LabVIEW TDMS file. Export it as CSV or HDF5.'],
  [/^%PDF|^\x89PNG|^ÿØÿ/, 'it is a picture or a document, not data. Export the numbers as CSV.']
]
/* eslint-enable no-control-regex */

function* chunksOf(path: string, onRead: (bytes: number) => void): Generator<Uint8Array> {
  const descriptor = openSync(path, 'r')
  try {
    // Each chunk is copied before the next is read, so one buffer serves.
    const buffer = Buffer.allocUnsafe(CHUNK_BYTES)
    for (let done = 0, length; (length = readSync(descriptor, buffer)) > 0; onRead((done += length)))
      yield buffer.subarray(0, length)
  } finally {
    closeSync(descriptor)
  }
}

function isPickle(head: string): boolean {
  return (
    (head[0] === '\x80' && head.charCodeAt(1) >= 2 && head.charCodeAt(1) <= 5) ||
    /^(\([dl]p\d+\n|c(numpy|copy_?reg)[\w.]*\n)/.test(head)
  )
}

async function readText(
  chunks: () => Iterable<Uint8Array>,
  head: Uint8Array,
  size: number,
  options: TextOptions
): Promise<Contents> {
  const opening = decodeText([...asciiCompatible([head])][0])
  if (/^\s*(\{\s*("|\}|$)|\[\s*([[{\]"]|[-\d.eE+]+\s*[,\]]|NaN|null|true|false))/.test(opening)) {
    requireSize('as JSON it', size, LIMITS.jsonBytes)
    const { readJson } = await import('./json')
    return readJson(
      decodeText(Buffer.concat(Array.from(asciiCompatible(chunks()), (chunk) => Buffer.from(chunk))))
    )
  }
  requireSize('it', size, LIMITS.textBytes)
  return readDelimited(chunks(), size, options)
}

/** Goes by the first bytes, since extensions mislead. The heavier readers load only when needed. */
async function readFile(
  path: string,
  options: TextOptions,
  onProgress: (fraction: number) => void
): Promise<Contents> {
  const stats = statSync(path)
  if (!stats.isFile())
    throw new InputError(
      stats.isDirectory()
        ? 'it is a folder. Choose the files in it.'
        : 'it is not a regular file. Save the data to a file first.'
    )
  if (stats.size === 0) throw new InputError('it is empty.')
  const [first] = chunksOf(path, () => {})
  const start = Buffer.from(first.subarray(0, 4200))
  const head = start.toString('latin1')
  const whole = (): Buffer => {
    requireSize('it', stats.size, LIMITS.binaryBytes)
    return readFileSync(path)
  }

  if ([0, 512, 1024, 2048, 4096].some((offset) => head.startsWith(HDF5_SIGNATURE, offset))) {
    return (await import('./hdf5')).readHdf5(resolve(path), head.startsWith('MATLAB'))
  }
  if (head.startsWith('\x93NUMPY')) return readNpy(whole())
  if (head.startsWith('MATLAB 5.0')) return readMatlab(whole())
  if (head.startsWith('CDF') && start[3] <= 5) return (await import('./netcdf')).readNetcdf(whole())
  if (head.startsWith('PK') && start[2] <= 5) {
    const bytes = whole()
    const names = listZip(bytes)
    if (names.includes('xl/workbook.xml')) return (await import('./xlsx')).readXlsx(bytes)
    if (names.some((name) => name.endsWith('.npy'))) return readNpz(bytes)
    throw new InputError(
      names.some((name) => name.endsWith('.pkl'))
        ? `it holds a pickle. ${PICKLE_REMEDY}`
        : 'it is a zip archive, but neither .npz nor .xlsx. Unpack it, or save the sheet as CSV.'
    )
  }
  if (isPickle(head)) throw new InputError(`it is a Python pickle. ${PICKLE_REMEDY}`)
  const known = OTHER_FORMATS.find(([signature]) => signature.test(head))?.[1]
  // A stray control character leaves text readable.
  if (known || (!utf16Of(start) && start.filter((byte) => byte < 9).length > 1 + start.length / 200)) {
    throw new InputError(
      known ??
        'it is binary, in no format that Softshot knows. Save it as CSV, .npz, HDF5, NetCDF, MATLAB, JSON or .xlsx.'
    )
  }
  return readText(() => chunksOf(path, (bytes) => onProgress(bytes / stats.size)), start, stats.size, options)
}

/** Libraries report a damaged file in their own words, which do not help. */
function describeFailure(error: unknown): string {
  if (error instanceof InputError) return error.message
  if (/allocation failed/i.test(messageOf(error))) return 'there is not enough memory for it. Split the data.'
  if (/already open for write|unable to lock/.test(messageOf(error)))
    return 'another program is writing to it. Close it there and try again.'
  return describeFileError(error) ?? 'it is damaged or cut short. Copy or save the file again.'
}

export async function readSource(
  input: Input,
  options: TextOptions = {},
  onProgress: (fraction: number) => void = () => {}
): Promise<Source> {
  const [name, folder] =
    'path' in input ? [basename(input.path), basename(dirname(resolve(input.path)))] : [input.name, '']
  try {
    const pasted = Buffer.from('text' in input ? input.text : '')
    const contents = await ('path' in input
      ? readFile(input.path, options, onProgress)
      : readText(() => [pasted], pasted.subarray(0, 4200), pasted.length, options))
    if (!contents.arrays.some(({ values, labels }) => !labels && values.length > 0))
      throw new InputError(
        contents.format.startsWith('MATLAB')
          ? 'it holds no numeric array. For a MATLAB table or object, save its columns as arrays, or use writetable.'
          : 'it holds no array of numbers.'
      )
    return { ...contents, name, folder }
  } catch (error) {
    throw new InputError(`Cannot read ${name}: ${describeFailure(error)}`, { cause: error })
  }
}

/** What a project records of where its data came from. */
export function fingerprint(input: Input): { bytes: number; sha256: string } {
  const hash = createHash('sha256')
  let bytes = 0
  for (const chunk of 'path' in input ? chunksOf(input.path, () => {}) : [Buffer.from(input.text)]) {
    hash.update(chunk)
    bytes += chunk.length
  }
  return { bytes, sha256: hash.digest('hex') }
}
