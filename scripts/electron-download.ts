// Downloads the official Electron. Its own installer shows neither progress nor the cause of a
// failure, so the archive is first fetched into the cache, and the installer only unpacks it.
import { spawnSync } from 'node:child_process'
import { readFileSync } from 'node:fs'
import { downloadArtifact, initializeProxy, type Progress } from '@electron/get'
import { officialRuntime, type Runtime } from './electron-runtime.ts'

const { env } = process
const PACKAGE = 'node_modules/electron'

/** A firewall that drops packets would otherwise stall the download for minutes. */
const STALL_SECONDS = 45

const WAYS_ON = `You can:
  - set HTTPS_PROXY to your network's proxy, and NODE_EXTRA_CA_CERTS to its certificate if it has its own, and run npm start again;
  - set ELECTRON_MIRROR to a mirror that you can reach, or ELECTRON_OVERRIDE_DIST_PATH to an unpacked copy, and run npm start again;
  - run npm run demo, which does the main job with no window;
  - on Linux x64, run npm run start:offline, which takes an older Electron from a third party's npm package.`

/** Sends downloads through the proxy of the environment or of npm's settings. Returns its host, which has no password in it. */
function useProxy(): string | undefined {
  const plain = env.http_proxy || env.HTTP_PROXY || env.npm_config_proxy
  const secure = env.https_proxy || env.HTTPS_PROXY || env.npm_config_https_proxy || plain
  if (!secure) return undefined
  const addressOf = (proxy: string): URL => {
    const url = URL.parse(proxy.includes('://') ? proxy : `http://${proxy}`)
    if (url && /^(https?|socks5?):$/.test(url.protocol)) return url
    throw new Error(
      'The proxy in HTTPS_PROXY, HTTP_PROXY or the settings of npm is not an address. Write it as http://host:port.'
    )
  }
  // The lower-case names take precedence, here and in the installer.
  env.https_proxy = addressOf(secure).href
  env.http_proxy = addressOf(plain || secure).href
  env.no_proxy ||= env.NO_PROXY || env.npm_config_noproxy || ''
  env.ELECTRON_GET_USE_PROXY = 'true'
  initializeProxy()
  return addressOf(secure).host
}

/** A failed request says only "fetch failed", and holds the reason among its causes. */
function reasonOf(error: unknown): string {
  if (error instanceof AggregateError) return error.errors.map(reasonOf).join(', ')
  if (!(error instanceof Error)) return String(error)
  return error.cause instanceof Error ? reasonOf(error.cause) : error.message
}

async function fetchIntoCache(): Promise<void> {
  const read = (name: string): Record<string, string> =>
    JSON.parse(readFileSync(`${PACKAGE}/${name}`, 'utf8'))
  const stalled = new AbortController()
  const watch = setTimeout(
    () => stalled.abort(new Error(`nothing arrived for ${STALL_SECONDS} seconds`)),
    1000 * STALL_SECONDS
  )
  let shownSteps = 0
  const getProgressCallback = async ({ transferred, total }: Progress): Promise<void> => {
    watch.refresh()
    // A step is a tenth of the archive, or 10 MB if the server gives no size.
    const steps = Math.floor(total ? (10 * transferred) / total : transferred / 1e7)
    if (steps > shownSteps)
      console.error(`  ${(transferred / 1e6).toFixed(0)} MB${total ? `, ${10 * steps}%` : ''}`)
    shownSteps = steps
  }
  const usesMirrorChecksums =
    env.electron_use_remote_checksums || env.npm_config_electron_use_remote_checksums
  await downloadArtifact({
    artifactName: 'electron',
    version: read('package.json').version,
    cacheRoot: env.electron_config_cache,
    checksums: usesMirrorChecksums ? undefined : read('checksums.json'),
    downloadOptions: { quiet: true, signal: stalled.signal, getProgressCallback }
  }).finally(() => clearTimeout(watch))
}

export async function downloadedRuntime(): Promise<Runtime> {
  if (env.ELECTRON_OVERRIDE_DIST_PATH)
    throw new Error(
      `ELECTRON_OVERRIDE_DIST_PATH is ${env.ELECTRON_OVERRIDE_DIST_PATH}, which holds no Electron. Correct it, or unset it to download one.`
    )
  const proxy = useProxy()
  console.error(`Downloading Electron${proxy ? `, with the proxy ${proxy}` : ''}…`)
  await fetchIntoCache().catch((error: unknown) => {
    throw new Error(`The official Electron could not be downloaded: ${reasonOf(error)}\n${WAYS_ON}`)
  })
  const { status } = spawnSync(process.execPath, [`${PACKAGE}/install.js`], { stdio: 'inherit' })
  const runtime = officialRuntime()
  if (status === 0 && runtime) return runtime
  throw new Error(
    `Electron was downloaded but could not be unpacked, for the reason above. Check that the disk has space and that you can write to ${PACKAGE}, delete its dist folder, and run npm start again.`
  )
}
