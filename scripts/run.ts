// Runs a TypeScript program that imports the source: bundles it first, so that it runs as fast as the product.
import { spawnSync } from 'node:child_process'
import { basename, resolve } from 'node:path'
import { build } from 'vite'

const [entry, ...args] = process.argv.slice(2)
const outDir = resolve('.cache/programs', basename(entry, '.ts'))
await build({
  configFile: false,
  logLevel: 'error',
  build: { ssr: entry, outDir, rollupOptions: { output: { entryFileNames: 'main.js' } } }
})
process.exit(
  spawnSync(process.execPath, [resolve(outDir, 'main.js'), ...args], { stdio: 'inherit' }).status ?? 1
)
