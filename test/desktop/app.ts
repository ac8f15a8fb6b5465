import { once } from 'node:events'
import { _electron } from 'playwright-core'
import { lagMessages } from './lag'

/** scripts/test-desktop.ts says which Electron to start. */
export const RUNTIME = JSON.parse(process.env.SOFTSHOT_RUNTIME ?? 'null')

const KINDS = {
  'Data sets': ['dataset'],
  Calibrations: ['calibration'],
  Runs: ['comparison', 'decoding', 'estimation', 'populations', 'model']
}

/** Starts the real app with `home` as its settings folder. Only the system's file pickers are answered for it. */
export async function launch(home, { args = [], runtime = RUNTIME, size = [1440, 900] } = {}) {
  if (!runtime) throw new Error('Run the desktop tests with npm run test:desktop.')
  const electron = await _electron.launch({
    executablePath: runtime.executable,
    args: [...runtime.args, '--disable-gpu', `--user-data-dir=${home}`, ...args],
    colorScheme: null,
    timeout: 300_000
  })
  const page = await electron.firstWindow({ timeout: 300_000 })
  page.setDefaultTimeout(Number(process.env.SOFTSHOT_PATIENCE ?? 300_000))
  if (process.env.SOFTSHOT_LAG) await electron.evaluate(lagMessages, Number(process.env.SOFTSHOT_LAG))
  const problems = []
  page.on('pageerror', (error) => problems.push(error.message))
  page.on('console', (message) => message.type() === 'error' && problems.push(message.text()))

  const button = (name, within = page) => within.getByRole('button', { name, exact: true })
  const clickMenu = (id) =>
    electron.evaluate(({ Menu }, id) => Menu.getApplicationMenu().getMenuItemById(id).click(), id)
  const app = {
    electron,
    pid: await electron.evaluate(() => process.pid),
    page,
    problems,
    button,
    /** Until no job runs and no answer is outstanding. Every action below ends with it. */
    idle: () => page.locator('progress, [aria-busy="true"]').first().waitFor({ state: 'detached' }),
    status: (text) => page.getByRole('status').filter({ hasText: text }).waitFor(),
    alert: () => page.getByRole('alert').innerText(),
    headline: (text = '') => page.getByTestId('headline').filter({ hasText: text }).innerText(),
    rows: (group) => page.locator(KINDS[group].map((kind) => `[role=treeitem][data-kind=${kind}]`).join()),
    /** The whole names of the rows that are unfolded. */
    listed: (group) =>
      app.rows(group).evaluateAll((rows) => rows.map(({ title }) => /: (.*)/.exec(title)[1])),
    field: (name) => page.getByLabel(name, { exact: true }),
    figure: (name) => page.getByRole('figure', { name, exact: true }),
    view: (name) => app.click(name, page.getByRole('navigation')),
    async choose(menu, action) {
      await app.click(menu)
      await app.click(action)
    },
    close: () => electron.close(),

    async click(name, within = page) {
      await button(name, within).click()
      await app.idle()
    },

    async fill(name, text) {
      await app.field(name).fill(text)
      await app.field(name).blur()
      await app.idle()
    },

    async select(name, option) {
      await app.field(name).selectOption(option)
      await app.idle()
    },

    /** A command reaches the page by another road than the test's next step, so its arrival is awaited. */
    async menu(id) {
      const arrival = await page.evaluateHandle(
        (id) => ({
          done: new Promise((resolve) => window.softshot.listen(({ command }) => command === id && resolve()))
        }),
        id
      )
      await clickMenu(id)
      await arrival.evaluate(({ done }) => done)
      await app.idle()
    },

    async setTheme(theme) {
      await clickMenu(`theme-${theme}`)
      await page.waitForFunction((theme) => matchMedia(`(prefers-color-scheme: ${theme})`).matches, theme)
    },

    async resize(width, height) {
      await electron.evaluate(
        ({ BrowserWindow }, [width, height]) => BrowserWindow.getAllWindows()[0].setSize(width, height),
        [width, height]
      )
      await page.waitForFunction((width) => Math.abs(innerWidth - width) < 40, width)
    },

    willPick: (...paths) =>
      electron.evaluate(({ dialog }, paths) => {
        dialog.showOpenDialog = async () => ({ canceled: false, filePaths: paths })
        dialog.showSaveDialog = async () => ({ canceled: false, filePath: paths[0] })
      }, paths),

    /** A drop as the system delivers it. */
    async drop(...files) {
      const session = await page.context().newCDPSession(page)
      for (const type of ['dragEnter', 'dragOver', 'drop']) {
        await session.send('Input.dispatchDragEvent', {
          type,
          x: 600,
          y: 300,
          data: { items: [], files, dragOperationsMask: 1 }
        })
      }
      await session.detach()
    },

    async openFiles(...paths) {
      await app.willPick(...paths)
      await app.click('Import…')
    },

    async calibrate(...paths) {
      await app.openFiles(...paths)
      await app.click('Fit and compare')
    },

    async openExample(title, step) {
      await app.view('Start')
      await page.getByRole('button', { name: title }).and(page.locator('main button')).click()
      await app.idle()
      await app.click(step)
    },

    async saveAs(path) {
      await app.willPick(path)
      await app.menu('saveAs')
      await app.status('Saved as')
    },

    async exportWith(path, ...buttons) {
      await app.willPick(path)
      for (const name of buttons) await app.click(name)
      await app.status(`Saved ${path.split(/[\\/]/).at(-1)}`)
    }
  }
  await page.getByRole('navigation').waitFor()
  if (size) await app.resize(...size)
  return app
}

/** Ends the app with no chance to clean up. */
export async function kill({ electron, pid }) {
  const exited = once(electron.process(), 'exit')
  process.kill(pid, 'SIGKILL')
  await exited
}
