import { fileURLToPath } from 'node:url'
import { version } from '../package.json'

export const APP_VERSION: string = version

/** A file of the installed product. All built code lies in out/main. */
export function installedPath(fromRoot: string): string {
  return fileURLToPath(new URL(`../../${fromRoot}`, import.meta.url))
}
