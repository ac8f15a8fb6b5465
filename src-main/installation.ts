import { existsSync } from 'node:fs'
import { dirname, join } from 'node:path'
import { version } from '../package.json'

export const APP_VERSION: string = version

function rootAbove(folder: string): string {
  return existsSync(join(folder, 'package.json')) || dirname(folder) === folder
    ? folder
    : rootAbove(dirname(folder))
}

/** A file of the installed product. */
export function installedPath(fromRoot: string): string {
  return join(rootAbove(import.meta.dirname), fromRoot)
}
