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
  await app.exportWith(at('table.csv'), 'Export', 'Weights as a plain table…')
  expect(readFileSync(at('table.csv'), 'utf8')).toMatch(/^# sample,time \(s\),weight\n0,0,/)

  await app.saveAs(at('traces.softshot'))
  await app.menu('newProject')
  await app.openFiles(at('traces.softshot'))
  await app.view('Calibration')
  await app.select('Filter', 'boxcar')
  await app.click('Update')
  expect(await app.headline('The boxcar misreads')).toMatch(/where the optimal filter would/)
  expect(app.problems).toEqual([])
})

test('the weights of IQ traces are exported for a control system, or refused with the reason', async () => {
  const app = await launch(at('hardware-home'))
  onTestFinished(() => app.close())
  await app.openExample('Transmon traces', 'Fit and compare')
  await app.headline('To reach')
  await app.view('Calibration')
  await app.exportWith(at('qm.json'), 'Export', 'For Quantum Machines…')
  const { integration_weights: weights } = JSON.parse(readFileSync(at('qm.json'), 'utf8'))
  expect(weights.opt_cosine_weights.cosine[0]).toEqual([expect.any(Number), 20])

  await app.willPick(at('qick.json'))
  for (const name of ['Export', 'For QICK…']) await app.click(name)
  await app.page.getByText('No file for QICK can be written').waitFor()
})
