import { readFileSync, statSync } from 'node:fs'
import { basename, dirname, resolve } from 'node:path'
import { sizeOf, type Contents, type Source } from '../../src-core/importing/source'
import { hintOf, InputError } from '../../src-core/errors'
import { chunksOf } from './chunks'
import { sharedBytes } from './compact'
import { describeFailure } from './failure'
import { LIMITS, requireSize } from './limits'
import { keepingLast, loadWanted, type Loader } from './listing'
import { readNpy, readNpz, type Stored } from './numpy'
import { PICKLE_REMEDY } from './numpy-types'
import { obstacleOfFormat } from './other-formats'
import type { TextOptions } from './text/dialect'
import { asciiCompatible, decodeText } from './text/encoding'

/** A file, or text that the user pasted. */
export type Input = { path: string } | { name: string; text: string }

const HEAD_BYTES = 4200
const HDF5_SIGNATURE = '\x89HDF\r\n\x1a\n'

function storedFile(path: string, size: number, first: Uint8Array, whole: () => Uint8Array): Stored {
  requireSize('it', size, LIMITS.binaryBytes)
  return {
    size,
    start: () => first,
    content: keepingLast<void, Uint8Array>(whole),
    shared(onProgress) {
      const bytes = sharedBytes(size)
      let done = 0
      for (const chunk of chunksOf(path, (read) => onProgress((done = read) / size))) bytes.set(chunk, done)
      return bytes.subarray(0, done)
    }
  }
}

/** Comments or a Markdown fence above JSON's objects. Above rows of numbers, they belong to a table of text. */
const ABOVE_JSON = /^(?:[ \t]*(?:(?:\/\/|#|```)[^\n]*|\r)?\n)+(?=\s*(?:\[\s*)?\{\s*")/

/** The lines stay, so that a fault is named by its line in the file. */
function bareJson(text: string): string {
  const above = ABOVE_JSON.exec(text)?.[0]
  return above ? above.replace(/[^\n]/g, '') + text.slice(above.length).replace(/```\s*$/, '') : text
}

function isJson(head: Uint8Array): boolean {
  const opening = bareJson(decodeText([...asciiCompatible([head])][0]))
  return /^\s*(\{\s*("|\}|$)|\[\s*([[{\]"]|[-\d.eE+]+\s*[,\]]|NaN|null|true|false))/.test(opening)
}

/** Goes by the first bytes, since extensions mislead. */
function containerOf(start: Buffer): 'hdf5' | 'npy' | 'matlab' | 'netcdf' | 'zip' | null {
  const head = start.toString('latin1')
  if ([0, 512, 1024, 2048, 4096].some((offset) => head.startsWith(HDF5_SIGNATURE, offset))) return 'hdf5'
  if (head.startsWith('\x93NUMPY')) return 'npy'
  if (head.startsWith('MATLAB 5.0')) return 'matlab'
  if (head.startsWith('CDF') && start[3] <= 5) return 'netcdf'
  return head.startsWith('PK') && start[2] <= 5 ? 'zip' : null
}

/** The size of a file of delimited text that is within the limit; null for anything else. */
export function sizeIfDelimited(path: string): number | null {
  const stats = statSync(path)
  if (!stats.isFile() || stats.size === 0 || stats.size > LIMITS.textBytes) return null
  const [first] = chunksOf(path)
  const start = Buffer.from(first.subarray(0, HEAD_BYTES))
  return containerOf(start) || obstacleOfFormat(start) || isJson(start) ? null : stats.size
}

async function readText(
  chunks: () => Iterable<Uint8Array>,
  head: Uint8Array,
  size: number,
  options: TextOptions
): Promise<Contents> {
  if (isJson(head)) {
    requireSize('as JSON it', size, LIMITS.jsonBytes)
    const { readJson } = await import('./json/read')
    const bytes = Buffer.concat(Array.from(asciiCompatible(chunks()), (chunk) => Buffer.from(chunk)))
    return readJson(bareJson(decodeText(bytes)))
  }
  requireSize('it', size, LIMITS.textBytes)
  return (await import('./text/delimited')).readDelimited(chunks(), size, options)
}

async function readArchive(path: string, load: Loader): Promise<Contents> {
  const { withZip } = await import('./zip')
  return withZip(path, async (entries) => {
    const names = entries.map(({ name }) => name)
    if (names.includes('xl/workbook.xml')) return (await import('./xlsx')).readXlsx(entries)
    if (names.some((name) => name.endsWith('.npy'))) return readNpz(entries, load)
    throw new InputError(
      names.some((name) => name.endsWith('.pkl'))
        ? `it holds a pickle. ${PICKLE_REMEDY}`
        : 'it is a zip archive, but neither .npz nor .xlsx. Unpack it, or save the sheet as CSV.'
    )
  })
}

/** Most readers load only when needed. */
async function readFile(
  path: string,
  options: TextOptions,
  onProgress: (fraction: number) => void,
  load: Loader
): Promise<Contents> {
  const stats = statSync(path)
  if (!stats.isFile())
    throw new InputError(
      stats.isDirectory()
        ? 'it is a folder. Choose the files in it.'
        : 'it is not a regular file. Save the data to a file first.'
    )
  if (stats.size === 0) throw new InputError('it is empty.')
  const [first] = chunksOf(path)
  const start = Buffer.from(first.subarray(0, HEAD_BYTES))
  const container = containerOf(start)
  const whole = (): Buffer => {
    requireSize('it', stats.size, LIMITS.binaryBytes)
    return readFileSync(path)
  }

  if (container === 'hdf5')
    return (await import('./hdf5/read')).readHdf5(
      resolve(path),
      start.toString('latin1', 0, 6) === 'MATLAB',
      load
    )
  if (container === 'npy') return readNpy(storedFile(path, stats.size, first, whole), load)
  if (container === 'matlab') return (await import('./matlab/version-5')).readMatlab(whole(), load)
  if (container === 'netcdf') return (await import('./netcdf/classic')).readNetcdf(whole(), load)
  if (container === 'zip') return readArchive(path, load)
  const obstacle = obstacleOfFormat(start)
  if (obstacle) throw new InputError(obstacle)
  return readText(() => chunksOf(path, (bytes) => onProgress(bytes / stats.size)), start, stats.size, options)
}

/** Why no array of numbers can be used, if none can. */
function refusalOf({ name, format, arrays }: Source): InputError | undefined {
  const numeric = arrays.filter(({ labels, shape }) => !labels && sizeOf(shape) > 0)
  if (numeric.some(({ failure }) => !failure)) return undefined
  const cause = format.startsWith('MATLAB')
    ? 'it holds no numeric array. For a MATLAB table or object, save its columns as arrays, or use writetable.'
    : 'it holds no array of numbers.'
  return new InputError(numeric[0]?.failure ?? `Cannot read ${name}: ${cause}`)
}

/**
 * `wanted` is asked once, with every array listed and the small ones loaded, and names the arrays to load
 * besides. What it throws is passed on as it is. `known` stands in for reading the file.
 */
export async function readSource(
  input: Input,
  options: TextOptions = {},
  onProgress: (fraction: number) => void = () => {},
  wanted: (listing: Source) => string[] = ({ arrays }) => arrays.map(({ name }) => name),
  known?: () => Promise<Contents>
): Promise<Source> {
  const [name, folder] =
    'path' in input ? [basename(input.path), basename(dirname(resolve(input.path)))] : [input.name, '']
  let isAsked = false
  // Held back until the reader has closed the file, so that it is not taken for damage.
  let objection: unknown
  const ask = (listing: Contents): string[] => {
    isAsked = true
    const source = { ...listing, name, folder }
    try {
      return refusalOf(source) ? [] : wanted(source)
    } catch (error) {
      objection = error
      return []
    }
  }
  const pasted = Buffer.from('text' in input ? input.text : '')
  const reading = known
    ? known()
    : 'path' in input
      ? readFile(input.path, options, onProgress, (listing) => loadWanted(listing, name, ask, onProgress))
      : readText(() => [pasted], pasted.subarray(0, HEAD_BYTES), pasted.length, options)
  const contents = await reading.catch((error: unknown) => {
    throw new InputError(`Cannot read ${name}: ${describeFailure(error)}`, {
      cause: error,
      hint: hintOf(error)
    })
  })
  if (!isAsked) ask(contents)
  const source = { ...contents, name, folder }
  objection ??= refusalOf(source)
  if (objection) throw objection
  return source
}

/** What a project records of where its data came from. */
export function fingerprint(input: Input): { bytes: number; sha256: string } {
  // Loaded here, since a mere look at a file needs no hash.
  const hash = process.getBuiltinModule('node:crypto').createHash('sha256')
  let bytes = 0
  for (const chunk of 'path' in input ? chunksOf(input.path) : [Buffer.from(input.text)]) {
    hash.update(chunk)
    bytes += chunk.length
  }
  return { bytes, sha256: hash.digest('hex') }
}
