import { realpathSync, statSync, type BigIntStats } from 'node:fs'
import { basename, dirname, join, resolve } from 'node:path'

/** Where a path leads, with links followed as far as it exists. */
export function realPathOf(path: string): string {
  try {
    return realpathSync.native(path)
  } catch {
    const folder = dirname(path)
    return folder === path ? resolve(path) : join(realPathOf(folder), basename(path))
  }
}

export function statsOf(path: string): BigIntStats | undefined {
  try {
    return statSync(path, { bigint: true })
  } catch {
    return undefined
  }
}

/** By any spelling or link. It opens neither file, since that would drop a project's lock on POSIX. */
export function isSameFile(first: string, second: string): boolean {
  const paths = [first, second].map(realPathOf)
  if (paths[0] === paths[1]) return true
  const [a, b] = [first, second].map(statsOf)
  if (!a || !b || a.size !== b.size || a.mtimeNs !== b.mtimeNs) return false
  // Some shares give their files no numbers, or a number for each spelling.
  return (
    (a.ino !== 0n && a.ino === b.ino && a.dev === b.dev) || paths[0].toLowerCase() === paths[1].toLowerCase()
  )
}
