// Runs the desktop tests on the official Electron if it is there, and else on the offline runtime.
import { spawnSync } from 'node:child_process'
import { cpSync, rmSync } from 'node:fs'
import { dirname, join, resolve } from 'node:path'
import { build, Platform } from 'electron-builder'
import {
  OFFLINE_SQLITE,
  OFFLINE_VERSION,
  officialRuntime,
  offlineRuntime,
  ROOT_ARGS,
  underDisplay,
  type Runtime
} from './electron-runtime.ts'

const OUTPUT = resolve('.cache/packaged')

/** The unpacked Linux app, built by electron-builder around the same Electron. */
async function packaged({ executable }: Runtime, isOffline: boolean): Promise<Runtime> {
  const electronDist = join(OUTPUT, 'electron')
  rmSync(OUTPUT, { recursive: true, force: true })
  cpSync(dirname(executable), electronDist, {
    recursive: true,
    filter: (path) => !path.endsWith('resources/app')
  })
  await build({
    targets: Platform.LINUX.createTarget('dir'),
    config: {
      extends: './electron-builder.yml',
      electronDist,
      directories: { output: OUTPUT },
      ...(isOffline && { electronVersion: OFFLINE_VERSION })
    }
  })
  const app = join(OUTPUT, 'linux-unpacked')
  const binary = 'build/Release/better_sqlite3.node'
  if (isOffline)
    cpSync(join(OFFLINE_SQLITE, binary), join(app, 'resources/app/node_modules/better-sqlite3', binary))
  return { executable: join(app, 'softshot-desktop'), args: ROOT_ARGS }
}

const official = officialRuntime()
const runtime = official ?? (await offlineRuntime())
const env = {
  ...process.env,
  SOFTSHOT_RUNTIME: JSON.stringify(runtime),
  SOFTSHOT_PACKAGED: JSON.stringify(process.platform === 'linux' ? await packaged(runtime, !official) : null)
}
const [command, ...args] = underDisplay([
  process.execPath,
  'node_modules/vitest/vitest.mjs',
  'run',
  '--project',
  'desktop',
  ...process.argv.slice(2)
])
process.exit(spawnSync(command, args, { stdio: 'inherit', env }).status ?? 1)
