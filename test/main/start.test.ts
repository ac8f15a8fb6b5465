// Runs the script of npm start in a fresh checkout, as an ordinary user. The mirror and the proxy are on
// loopback, and the mirror's Electron is a shell script.
import { spawn, spawnSync } from 'node:child_process'
import { createHash } from 'node:crypto'
import { once } from 'node:events'
import * as fs from 'node:fs'
import { createServer } from 'node:http'
import { connect } from 'node:net'
import { dirname, join, resolve } from 'node:path'
import { text } from 'node:stream/consumers'
import { strToU8, zipSync } from 'fflate'
import { afterAll, describe, expect, test } from 'vitest'
import { scratchFolder } from '../support/cli'

const at = scratchFolder()
fs.chmodSync(at(), 0o755)

// Root becomes nobody, unless nobody cannot read this checkout.
const NOBODY = { uid: 65534, gid: 65534 }
const isRoot = process.getuid?.() === 0
const user =
  isRoot && spawnSync(process.execPath, ['-c', resolve('scripts/prepare.js')], NOBODY).status === 0
    ? NOBODY
    : {}

const ELECTRON = `#!/bin/sh
if [ -n "$LAST_WORDS" ]; then echo "$LAST_WORDS" >&2; exit 133; fi
echo "opened$ELECTRON_RUN_AS_NODE $*"`
const archive = zipSync({ electron: [strToU8(ELECTRON), { os: 3, attrs: 0o100755 * 2 ** 16 }] })

async function listening(server) {
  await once(server.listen(0, '127.0.0.1'), 'listening')
  afterAll(() => void server.close())
  return `127.0.0.1:${server.address().port}`
}

const mirrorServer = createServer(({ url }, response) => {
  if (url.startsWith('/empty/')) response.statusCode = 404
  response.end(url.startsWith('/altered/') ? 'another archive' : archive)
})
const mirror = await listening(mirrorServer)

/** It leads to the mirror whatever is asked for, and wants a password. */
const proxy = await listening(
  createServer().on('connect', ({ headers }, client) => {
    client.on('error', () => {})
    if (headers['proxy-authorization'] !== `Basic ${btoa('ada:secret')}`)
      return client.end('HTTP/1.1 407 Proxy Authentication Required\r\n\r\n')
    client.write('HTTP/1.1 200 OK\r\n\r\n')
    client.pipe(connect(mirrorServer.address().port, '127.0.0.1')).pipe(client)
  })
)
/** A download from here succeeds only through the proxy. */
const unreachable = await listening(createServer().on('connection', (socket) => socket.resetAndDestroy()))
const BEHIND_PROXY = { ELECTRON_MIRROR: `http://${unreachable}/` }

function checkout() {
  const folder = fs.mkdtempSync(at('checkout-'))
  const copied = ['package.json', 'scripts', 'src-main/project/sqlite-loading.ts']
  for (const path of [...copied, 'node_modules/electron/package.json', 'node_modules/electron/install.js'])
    fs.cpSync(path, join(folder, path), { recursive: true })
  for (const name of ['@electron', '@electron-internal', 'better-sqlite3'])
    fs.symlinkSync(resolve('node_modules', name), join(folder, 'node_modules', name))
  const { version } = JSON.parse(fs.readFileSync('node_modules/electron/package.json', 'utf8'))
  const checksums = {
    [`electron-v${version}-linux-${process.arch}.zip`]: createHash('sha256').update(archive).digest('hex')
  }
  fs.writeFileSync(join(folder, 'node_modules/electron/checksums.json'), JSON.stringify(checksums))
  for (const path of ['.', 'node_modules/electron']) fs.chmodSync(join(folder, path), 0o777)
  return folder
}

async function start(variables = {}, { args = [], cwd = checkout(), as = user } = {}) {
  const env = { HOME: cwd, TMPDIR: cwd, DISPLAY: ':0', ELECTRON_MIRROR: `http://${mirror}/`, ...variables }
  const child = spawn(process.execPath, ['scripts/start.ts', ...args], { cwd, env, ...as })
  const [out, err, [status]] = await Promise.all([
    text(child.stdout),
    text(child.stderr),
    once(child, 'exit')
  ])
  return { out, err, status }
}

describe.skipIf(process.platform !== 'linux')('npm start', () => {
  test('downloads Electron once, with progress, and opens the files that it is given', async () => {
    const cwd = checkout()
    const first = await start({ ELECTRON_RUN_AS_NODE: '1' }, { cwd, args: ['shots.csv'] })
    expect(first).toMatchObject({ status: 0, err: expect.stringContaining('100%') })
    expect(first.out).toMatch(/^opened .*\/shots\.csv\n$/)
    const second = await start(BEHIND_PROXY, { cwd })
    expect(second.status).toBe(0)
    expect(second.err).not.toContain('Downloading')
  })

  test.each([
    ['HTTPS_PROXY', `http://ada:secret@${proxy}`],
    ['npm_config_https_proxy', `ada:secret@${proxy}`]
  ])('downloads through the proxy in %s, and hides its password', async (name, address) => {
    const { status, err } = await start({ ...BEHIND_PROXY, [name]: address })
    expect(err).toContain(`with the proxy ${proxy}`)
    expect(err).not.toContain('secret')
    expect(status).toBe(0)
  })

  test('goes straight to a mirror that is exempt from the proxy', async () => {
    expect((await start({ HTTPS_PROXY: `http://${proxy}`, NO_PROXY: '127.0.0.1' })).status).toBe(0)
  })

  test.each([
    ['a blocked connection', BEHIND_PROXY, /ECONNRESET[^]*set HTTPS_PROXY/],
    ['a proxy that wants a password', { HTTPS_PROXY: `http://${proxy}` }, /downloaded: .*407/],
    ['a proxy that is no address', { HTTPS_PROXY: 'ask the admin' }, /http:\/\/host:port/],
    ['a mirror without the archive', { ELECTRON_MIRROR: `http://${mirror}/empty/` }, /downloaded: .*404/],
    ['an altered archive', { ELECTRON_MIRROR: `http://${mirror}/altered/` }, /downloaded: .*checksum/],
    ['a wrong folder for Electron', { ELECTRON_OVERRIDE_DIST_PATH: at('none') }, /holds no Electron/],
    ['no display', { DISPLAY: '' }, /^There is no display/],
    [
      'a denied sandbox',
      { LAST_WORDS: 'The SUID sandbox helper binary was found, but is not configured correctly.' },
      /profile softshot "\/.*\/dist\/electron"[^]*chmod 4755 '.*\/dist\/chrome-sandbox'[^]*npm start -- --no-sandbox/
    ],
    [
      'a missing library',
      {
        LAST_WORDS:
          'electron: error while loading shared libraries: libnss3.so: cannot open shared object file'
      },
      /lacks the library libnss3\.so\./
    ]
  ])('explains %s', async (_, variables, explanation) => {
    const { status, out, err } = await start(variables)
    expect(err).toMatch(explanation)
    expect(status).not.toBe(0)
    expect(out).toBe('')
  })

  test('says so whenever the sandbox is off', async () => {
    const cwd = checkout()
    for (const [options, isOff] of [
      [{}, isRoot && user !== NOBODY],
      [{ args: ['--no-sandbox'] }, true],
      [{ as: {} }, isRoot]
    ]) {
      const { out, err } = await start({}, { cwd, ...options })
      expect(out).toMatch(/^opened/)
      expect([out.includes('--no-sandbox'), err.includes('sandbox is off')]).toEqual([isOff, isOff])
    }
  })

  test('explains a glibc that is too old for SQLite, before any download', async () => {
    const cwd = checkout()
    const sqlite = join(cwd, 'node_modules/better-sqlite3')
    fs.rmSync(sqlite)
    for (const part of ['package.json', 'lib'])
      fs.cpSync(join('node_modules/better-sqlite3', part), join(sqlite, part), { recursive: true })
    // The real binary is made to ask for a glibc that no system has.
    const binary = `prebuilds/linux-${process.arch}.node`
    const bytes = fs.readFileSync(join('node_modules/better-sqlite3', binary), 'latin1')
    fs.mkdirSync(dirname(join(sqlite, binary)))
    fs.writeFileSync(join(sqlite, binary), bytes.replaceAll('GLIBC_2.34', 'GLIBC_9.34'), 'latin1')
    const { status, err } = await start({}, { cwd })
    expect(err).toMatch(/^Cannot open the window: .*GLIBC_9\.34 is missing.*glibc 2\.34 or later/)
    expect(status).toBe(1)
  })
})
