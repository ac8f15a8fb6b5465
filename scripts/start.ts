// Opens the window, or names the cause and the remedy.
import { spawn } from 'node:child_process'
import { once } from 'node:events'
import { resolve } from 'node:path'
import { finished } from 'node:stream/promises'
import Sqlite from 'better-sqlite3'
import { describeSqliteLoading } from '../src-main/project/sqlite-loading.ts'
import { downloadedRuntime } from './electron-download.ts'
import { explainFailedStart } from './electron-failures.ts'
import { HAS_DISPLAY, officialRuntime, offlineRuntime, type Runtime } from './electron-runtime.ts'

/** Electron gives its reason for stopping in its last lines. */
const KEPT_CHARACTERS = 20_000

async function checkedOfficialRuntime(): Promise<Runtime> {
  try {
    new Sqlite(':memory:').close()
  } catch (error) {
    throw new Error(`Cannot open the window: ${describeSqliteLoading(error) ?? error}`, { cause: error })
  }
  return officialRuntime() ?? downloadedRuntime()
}

/** Runs the app until it ends, and returns its exit status. */
async function runApp(executable: string, args: string[]): Promise<number> {
  if (args.includes('--no-sandbox'))
    console.error(
      process.getuid?.() === 0
        ? "Chromium's sandbox is off, because it cannot run as root. Start Softshot as an ordinary user to have it on."
        : "Chromium's sandbox is off, as you asked."
    )
  // Some editors set this variable in their terminals, and it would make Electron a plain Node with no window.
  const env = { ...process.env, ELECTRON_RUN_AS_NODE: undefined }
  const app = spawn(executable, args, { env, stdio: ['inherit', 'inherit', 'pipe'] })
  let log = ''
  app.stderr.setEncoding('utf8').on('data', (text: string) => {
    process.stderr.write(text)
    log = (log + text).slice(-KEPT_CHARACTERS)
  })
  const [status, signal] = await once(app, 'exit').catch((error: Error) => {
    throw new Error(
      `Electron cannot be run (${error.message}). It must be executable, and on a disk that allows programs.`
    )
  })
  if (status === 0) return 0
  await finished(app.stderr)
  console.error(`\n${explainFailedStart(log, executable, signal ?? `status ${status}`)}`)
  return status ?? 1
}

try {
  if (!HAS_DISPLAY)
    throw new Error('There is no display to open a window on. npm run demo does the main job without one.')
  const { executable, args } = await (process.argv.includes('--offline')
    ? offlineRuntime()
    : checkedOfficialRuntime())
  const own = process.argv
    .slice(2)
    .filter((argument) => argument !== '--offline')
    .map((argument) => (argument.startsWith('-') ? argument : resolve(process.env.INIT_CWD ?? '.', argument)))
  process.exit(await runApp(executable, [...args, ...own]))
} catch (error) {
  console.error((error as Error).message)
  process.exit(1)
}
