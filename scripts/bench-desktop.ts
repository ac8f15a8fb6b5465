import { spawnSync } from 'node:child_process'
import { officialRuntime, offlineRuntime, underDisplay } from './electron-runtime.ts'

const env = {
  ...process.env,
  SOFTSHOT_RUNTIME: JSON.stringify(officialRuntime() ?? (await offlineRuntime()))
}
const [command, ...args] = underDisplay([process.execPath, 'scripts/run.ts', 'test/bench/desktop.ts'])
process.exit(spawnSync(command, args, { stdio: 'inherit', env }).status ?? 1)
