import { readFileSync } from 'node:fs'
import { join } from 'node:path'
import { app } from 'electron'
import * as z from 'zod/mini'
import { saveFile } from '../export/write-file'

const schema = z.object({
  window: z.catch(
    z.nullable(z.object({ x: z.int(), y: z.int(), width: z.int(), height: z.int(), maximised: z.boolean() })),
    null
  ),
  theme: z.catch(z.enum(['system', 'light', 'dark']), 'system'),
  recents: z.catch(z.array(z.string()), []),
  folder: z.catch(z.nullable(z.string()), null)
})

type Values = z.infer<typeof schema>

/** Conveniences only: if the file is lost or cannot be written, the defaults serve. */
export class Preferences {
  values: Values
  saved: Promise<void> = Promise.resolve()
  private readonly path = join(app.getPath('userData'), 'settings.json')

  constructor() {
    try {
      this.values = schema.parse(JSON.parse(readFileSync(this.path, 'utf8')))
    } catch {
      this.values = schema.parse({})
    }
  }

  update(change: Partial<Values>): void {
    this.values = { ...this.values, ...change }
    this.saved = this.saved.then(() => saveFile(this.path, JSON.stringify(this.values))).catch(() => {})
  }
}
