// Walks the tutorial in the real app, and writes the manual's pictures from its simulated examples: npm run pictures
// It prints each headline, to check the tutorial's numbers against.
import { mkdirSync, mkdtempSync, rmSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { join, resolve } from 'node:path'
import { launch } from './app'

const home = mkdtempSync(join(tmpdir(), 'softshot-pictures-'))
const app = await launch(home, { size: [1360, 900] })
const tell = async () => console.log(await app.headline())

async function picture(title, name) {
  await app.willPick(resolve(`docs/pictures/${name}.png`))
  await app.click('Export…', app.figure(title).first())
  await app.select('Size', 'Two columns, 178 mm')
  await app.select('Resolution', '150 dpi')
  await app.click('Save…')
  await app.status(`Saved ${name}.png`)
}

async function example(title, step) {
  await app.openExample(title, step)
  await tell()
}

try {
  mkdirSync('docs/pictures', { recursive: true })
  await app.setTheme('light')
  await example('IQ shots with decay and leakage', 'Fit and compare')
  await app.page.mouse.move(0, 600)
  await app.page.screenshot({ path: 'docs/screenshot.png' })
  await picture('Repetition code', 'repetition-code')
  await app.field('gaussian').check()
  await app.click('Keep this result')
  await app.fill('Target error', '1e-5')
  await tell()

  await app.view('Calibration')
  await tell()
  await picture('How sure a shot makes you', 'posterior-map')
  await picture('Error budget', 'error-budget')
  await picture('Histograms and fit', 'histograms')

  await example('Rabi sweep', 'Estimate')
  await picture('Sweep', 'rabi')
  await example('Amplitude sweep', 'Fit and compare')
  await picture('Single-shot error', 'amplitude-sweep')
  await example('Transmon traces', 'Fit and compare')
  await app.view('Calibration')
  await picture('Error against readout time', 'readout-time')
} finally {
  await app.close()
  rmSync(home, { recursive: true })
}
