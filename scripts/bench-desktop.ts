// Runs a program that drives the real window: the benchmark, or the one that is named.
import { spawnSync } from 'node:child_process'
import { officialRuntime, offlineRuntime, underDisplay } from './electron-runtime.ts'

const env = {
  ...process.env,
  SOFTSHOT_RUNTIME: JSON.stringify(officialRuntime() ?? (await offlineRuntime()))
}
const program = process.argv[2] ?? 'test/bench/desktop.ts'
const [command, ...args] = underDisplay([process.execPath, 'scripts/run.ts', program])
process.exit(spawnSync(command, args, { stdio: 'inherit', env }).status ?? 1)
