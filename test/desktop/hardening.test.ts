import { once } from 'node:events'
import { createServer } from 'node:http'
import { pathToFileURL } from 'node:url'
import { afterAll, beforeAll, expect, test } from 'vitest'
import { scratchFolder } from '../support/cli'
import { launch } from './app'

const at = scratchFolder()
const requests = []
const server = createServer((request, response) => (requests.push(request.url), response.end('reached')))
let app, address

beforeAll(async () => {
  await once(server.listen(0, '127.0.0.1'), 'listening')
  address = `http://127.0.0.1:${server.address().port}/`
  app = await launch(at('home'))
})
afterAll(async () => {
  await app.close()
  server.close()
})

const call = (name, input) =>
  app.page.evaluate(([name, input]) => window.softshot.call(name, input), [name, input])

test('the page is sandboxed and isolated, and sees only the preload API', async () => {
  const preferences = await app.electron.evaluate(({ BrowserWindow }) =>
    BrowserWindow.getAllWindows()[0].webContents.getLastWebPreferences()
  )
  expect(preferences).toMatchObject({ sandbox: true, contextIsolation: true, nodeIntegration: false })
  expect(
    await app.page.evaluate(() => [typeof require, typeof process, Object.keys(window.softshot)])
  ).toEqual(['undefined', 'undefined', ['call', 'drop', 'listen']])
})

test('the page cannot run inline script, read files or reach the network', async () => {
  const outcomes = await app.page.evaluate(
    (urls) => {
      document.body.append(
        Object.assign(document.createElement('script'), { textContent: 'window.ran = true' })
      )
      return Promise.all([
        window.ran ?? false,
        ...urls.map((url) =>
          fetch(url, { mode: 'no-cors' }).then(
            () => true,
            () => false
          )
        )
      ])
    },
    [address, pathToFileURL(at('private.txt', 'private')).href]
  )
  expect(outcomes).toEqual([false, false, false])
  const fromSession = (url) =>
    app.electron.evaluate(
      ({ net }, url) =>
        net.fetch(url).then(
          ({ status }) => status,
          () => 'blocked'
        ),
      url
    )
  expect(await fromSession(address)).toBe('blocked')
  expect(await fromSession('app://softshot/assets/..%2F..%2F..%2Fpackage.json')).toBe(404)
  expect(await fromSession('app://softshot/index.html')).toBe(200)
  expect(requests).toEqual([])
})

test('calls are checked on arrival, and none takes a path', async () => {
  for (const [name, input] of [
    ['constructor'],
    ['item', { id: '1 OR 1' }],
    ['chooseFiles', { append: false, path: at('private.txt') }],
    ['example', { name: '../../private' }]
  ]) {
    expect((await call(name, input)).error).toMatch(/^Refused/)
  }
  expect(
    (await app.page.evaluate((path) => window.softshot.drop([new File(['1'], path)]), at('private.txt')))
      .error
  ).toMatch(/Only files on this computer/)
})

test('the page cannot open windows or navigate', async () => {
  expect(await app.page.evaluate((url) => window.open(url) === null, address)).toBe(true)
  const wasPrevented = await app.electron.evaluate(({ BrowserWindow }, url) => {
    const { webContents } = BrowserWindow.getAllWindows()[0]
    const seen = new Promise((resolve) =>
      webContents.once('will-frame-navigate', (event) => resolve(event.defaultPrevented))
    )
    void webContents.executeJavaScript(`location.href = ${JSON.stringify(url)}`)
    return seen
  }, address)
  expect(wasPrevented).toBe(true)
  expect(requests).toEqual([])
})

test('another window with the same preload is refused', async () => {
  const reply = await app.electron.evaluate(async ({ BrowserWindow, app }) => {
    const other = new BrowserWindow({
      show: false,
      webPreferences: { preload: `${app.getAppPath()}/out/preload/preload.cjs` }
    })
    await other.loadURL('app://softshot/index.html')
    return other.webContents.executeJavaScript("window.softshot.call('ready')").finally(() => other.destroy())
  })
  expect(reply).toEqual({ error: expect.stringContaining('not from the Softshot window') })
})
