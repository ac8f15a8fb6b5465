import { chmodSync, copyFileSync, linkSync, readFileSync } from 'node:fs'
import { expect, onTestFinished, test } from 'vitest'
import { example, scratchFolder, softshot, softshotJson } from '../support/cli'
import { kill, launch } from './app'

const at = scratchFolder()

test('untitled work survives a crash, and is offered at the next start', async () => {
  let app = await launch(at('crash-home'))
  await app.calibrate(example('spin'))
  const verdict = await app.headline('To reach')
  await kill(app)
  app = await launch(at('crash-home'))
  onTestFinished(() => app.close())
  await app.click('Recover')
  expect(await app.headline('To reach')).toBe(verdict)
  await app.saveAs(at('recovered.softshot'))
  await app.view('Start')
  expect(await app.button('Recover').count()).toBe(0)
})

test('a project from the command line opens, is locked, and is remembered along with the window', async () => {
  const project = at('made.softshot')
  const { verdict } = softshotJson('compare', example('spin'), '--project', project)
  let app = await launch(at('recent-home'), { args: [project], size: [1234, 777] })
  onTestFinished(() => app.close())
  expect(await app.headline('To reach')).toBe(verdict)
  await app.openFiles(project)
  expect(softshot('fit', example('spin'), '--project', project).stderr).toContain('already open')
  await app.close()

  app = await launch(at('recent-home'), { size: null })
  const [width, height] = await app.electron.evaluate(({ BrowserWindow }) =>
    BrowserWindow.getAllWindows()[0].getSize()
  )
  expect([width, height]).toEqual([1234, 777])
  await app.page.getByRole('button', { name: /^made/ }).click()
  expect(await app.headline('To reach')).toBe(verdict)
})

test('a change of the settings leaves a result that the opened project held', async () => {
  const project = at('held.softshot')
  softshotJson('compare', example('spin'), '--target', '1e-4', '--project', project)
  const app = await launch(at('held-home'), { args: [project] })
  onTestFinished(() => app.close())
  await app.headline('10⁻⁴')
  await app.fill('Target error', '1e-5')
  await app.headline('10⁻⁵')
  expect(await app.listed('Runs')).toEqual(['simulated-spin, target 10⁻⁴', 'simulated-spin, target 10⁻⁵'])
})

test('a read-only project opens as a copy, and a bad one leaves the open one in place', async () => {
  const project = at('shared.softshot')
  copyFileSync('test/fixtures/project-v1.softshot', project)
  chmodSync(project, 0o444)
  const app = await launch(at('read-only-home'), { args: [project] })
  onTestFinished(() => app.close())
  await app.status('read-only')
  await app.idle()
  const runs = await app.listed('Runs')
  expect(runs).toHaveLength(4)
  const rows = app.page.getByRole('treeitem')
  expect(await rows.count()).toBe(10)
  for (const text of await rows.allInnerTexts()) expect(text).toMatch(/\n.*\w/)
  for (let run = 0; run < runs.length; run++) {
    await app.rows('Runs').nth(run).click()
    await app.idle()
    await app.fill('Name', `run ${run}`)
    await app.headline()
  }
  await app.openFiles(at('cut.softshot', readFileSync(project).subarray(0, 30_000)))
  expect(await app.alert()).toContain('damaged')
  expect(await app.listed('Runs')).toEqual(runs.map((_, run) => expect.stringContaining(`run ${run}`)))
  expect(readFileSync(project).equals(readFileSync('test/fixtures/project-v1.softshot'))).toBe(true)
  expect(app.problems).toEqual([])
})

test('an export replaces neither the imported data nor the open project, even in a later session', async () => {
  const [data, project] = [at('raw.csv', readFileSync(example('spin'))), at('kept.softshot')]
  const refusal = async (path) => {
    await app.button('Export…', app.figure('Repetition code')).click()
    await app.select('Format', 'CSV of the numbers')
    await app.willPick(path)
    await app.click('Save…')
    return app.alert()
  }
  let app = await launch(at('kept-home'))
  onTestFinished(() => app.close())
  await app.calibrate(data)
  await app.saveAs(project)
  linkSync(project, at('alias.csv'))
  expect(await refusal(at('alias.csv'))).toContain('would overwrite the open project')
  await app.close()

  app = await launch(at('kept-home'), { args: [project] })
  await app.headline('To reach')
  expect(await refusal(data)).toContain('would overwrite data that was imported')
  expect(readFileSync(data).equals(readFileSync(example('spin')))).toBe(true)
})
