import { dirname, join } from 'node:path'

/** An unused name in the same folder, and so on the same disk. */
export function temporaryBeside(path: string): string {
  return join(dirname(path), `.${crypto.randomUUID()}.softshot-part`)
}
