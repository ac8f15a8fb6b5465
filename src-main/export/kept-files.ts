// The files that no output may replace. What reads or opens a file enters it here, and `replaceFile` asks before each write.
import { createReadStream } from 'node:fs'
import { basename } from 'node:path'
import { UsageError } from '../../src-core/errors'
import { isSameFile, realPathOf, statsOf } from '../file-identity'

const REASONS = {
  input: 'an input',
  project: 'the open project',
  output: 'another output of this command'
}

/** How a project knows the files that it was made from. */
interface Content {
  bytes: number
  sha256: string
}

const kept = new Set<{ path: string; reason: keyof typeof REASONS }>()
const contents = new Map<string, number>()
let keepsOutputs = false

/** Returns the way to release it. */
export function keepFile(path: string, reason: keyof typeof REASONS): () => void {
  const entry = { path: realPathOf(path), reason }
  kept.add(entry)
  return () => void kept.delete(entry)
}

/** Keeps the inputs with this content, wherever they lie by now. */
export function keepContents(sources: Content[]): void {
  for (const { bytes, sha256 } of sources) contents.set(sha256, bytes)
}

/** A command writes each file once, whereas the window may export to one name again and again. */
export function keepOutputs(): void {
  keepsOutputs = true
}

export function releaseAllFiles(): void {
  kept.clear()
  contents.clear()
  keepsOutputs = false
}

export function noteOutput(path: string): void {
  if (keepsOutputs) keepFile(path, 'output')
}

export function overwriting(path: string, what: string): UsageError {
  return new UsageError(`Writing ${path} would overwrite ${what}. Choose another name.`)
}

export function requireNotKept(path: string): void {
  const entry = [...kept].find((each) => isSameFile(each.path, path))
  if (entry) throw overwriting(path, `${REASONS[entry.reason]}, ${basename(entry.path)}`)
}

async function hashOf(path: string): Promise<string> {
  const hash = (await import('node:crypto')).createHash('sha256')
  for await (const chunk of createReadStream(path)) hash.update(chunk as Buffer)
  return hash.digest('hex')
}

export async function requireReplaceable(path: string): Promise<void> {
  requireNotKept(path)
  const size = Number(statsOf(path)?.size)
  if ([...contents.values()].includes(size) && contents.has(await hashOf(path)))
    throw overwriting(path, 'data that was imported')
}
