import { readFileSync } from 'node:fs'
import { expect, onTestFinished, test } from 'vitest'
import { scratchFolder } from '../support/cli'
import { launch } from './app'

const at = scratchFolder()

test('simulated traces go from the Start view to a verdict, weights and a project that reopens', async () => {
  const app = await launch(at('home'))
  onTestFinished(() => app.close())
  await app.openExample('Spin traces', 'Fit and compare')
  const verdict = await app.headline('To reach')
  expect(verdict).toMatch(/^The optimal filter misreads .* needs no soft decoding/)

  await app.view('Calibration')
  for (const title of ['Traces', 'Error against readout time', 'Adaptive stopping'])
    await app.figure(title).waitFor()
  await app.exportWith(at('weights.csv'), 'Export', 'Integration weights…')
  expect(readFileSync(at('weights.csv'), 'utf8').match(/^\d.*$/gm)).toHaveLength(160)

  await app.saveAs(at('traces.softshot'))
  await app.menu('newProject')
  await app.openFiles(at('traces.softshot'))
  await app.view('Calibration')
  await app.select('Filter', 'boxcar')
  await app.click('Update')
  expect(await app.headline('The boxcar misreads')).toMatch(/where the optimal filter would/)
  expect(app.problems).toEqual([])
})
