// How the real window responds during large jobs: npm run bench:desktop
import { mkdtempSync, rmSync } from 'node:fs'
import { launch } from '../desktop/app'
import { FOLDER, shotsFile } from './files'

const [large, chip] = [shotsFile(2e7), shotsFile(1e6, 100)]
const home = mkdtempSync(`${FOLDER}/home-`)
const median = (values) => Math.round(values.sort((a, b) => a - b)[values.length >> 1])

/** Runs in both processes. A stall is the gap between two ticks of a 4 ms timer. */
function watchStalls() {
  let last = performance.now()
  globalThis.longestStall = 0
  clearInterval(globalThis.watcher)
  globalThis.watcher = setInterval(() => {
    globalThis.longestStall = Math.max(globalThis.longestStall, performance.now() - last)
    last = performance.now()
  }, 4)
}

async function measure(app, work, run) {
  const both = (code) => Promise.all([app.electron.evaluate(code), app.page.evaluate(code)])
  await both(watchStalls)
  const start = performance.now()
  await run()
  const seconds = (performance.now() - start) / 1000
  const stalls = await both(() => Math.round(globalThis.longestStall))
  const memory = await app.electron.evaluate(() => process.resourceUsage().maxRSS * 1024)
  console.log(
    `| ${work} | ${seconds.toFixed(1)} s | ${stalls[0]} ms | ${stalls[1]} ms | ${(memory / 1e9).toFixed(2)} GB |`
  )
}

/** In the page: the time from an action until the page shows its effect. */
function responseTime([selector, text]) {
  const start = performance.now()
  const watched = () => document.querySelector(text ? '[role=status]' : 'h1').textContent
  const before = watched()
  const control = [...document.querySelectorAll(selector)].find(
    (each) => !text || each.textContent.includes(text)
  )
  if (text) control.click()
  else {
    control.stepUp()
    control.dispatchEvent(new Event('input'))
  }
  return new Promise(function check(resolve) {
    requestAnimationFrame(() =>
      (text ? watched() === 'Cancelled.' : watched() !== before)
        ? resolve(performance.now() - start)
        : check(resolve)
    )
  })
}

const launches = []
for (let run = 0; run < 5; run++) {
  const start = performance.now()
  const app = await launch(home, { size: null })
  launches.push(performance.now() - start)
  await app.close()
}

console.log(
  '| Work | Time | Longest stall, main | Longest stall, window | Peak memory, main |\n|---|--:|--:|--:|--:|'
)
let app = await launch(home)
await measure(app, '20 million shots: read and preview', () => app.openFiles(large))
await measure(app, 'Import, fit and compare', () =>
  app.click('Fit and compare').then(() => app.headline('To reach'))
)
await measure(app, 'Save As', () => app.saveAs(`${home}/large.softshot`))
await app.close()
app = await launch(home)
await measure(app, 'Reopen, and fit again from the stored shots', async () => {
  await app.openFiles(`${home}/large.softshot`)
  await app.view('Calibration')
  await app.click('Repeat')
  await app.status('every number is the same')
})
await app.close()
app = await launch(home, { args: [`${home}/large.softshot`] })
await app.headline('To reach')
await app.view('Calibration')
await measure(app, 'Read, import and decode 20 million records', async () => {
  await app.willPick(large)
  await app.choose('Apply', 'Decode…')
  await app.click('Decode')
  await app.headline('records wrong')
})
await app.close()

app = await launch(home)
await measure(app, '100 qubits of 10,000 shots', () =>
  app.calibrate(chip).then(() => app.page.getByRole('table', { name: 'Qubits' }).waitFor())
)
await app.choose('Tools', 'Explore a model readout')
await app.headline()
console.log(`\n| Response | Median |\n|---|--:|\n| Launch to a usable window | ${median(launches)} ms |`)
for (const readout of ['Gaussian', 'Peak signal']) {
  await app.page.getByRole('combobox', { name: 'Readout' }).selectOption(readout)
  await app.fill('Signal-to-noise r', '1')
  await app.page.getByRole('heading', { name: `${readout}, r = 1` }).waitFor()
  const steps = []
  for (let step = 0; step < 25; step++) steps.push(await app.page.evaluate(responseTime, ['[type=range]']))
  console.log(`| A slider step to new curves, ${readout.toLowerCase()} | ${median(steps)} ms |`)
}
await app.fill('Signal-to-noise r', '1')
await app.fill('Monte Carlo trials', '1e9')
const cancels = []
for (let run = 0; run < 5; run++) {
  await app.button('Save to the project').click()
  await app.page.waitForFunction(() => document.querySelector('progress')?.value > 0)
  cancels.push(await app.page.evaluate(responseTime, ['footer button', 'Cancel']))
}
console.log(`| Cancel to an idle window | ${median(cancels)} ms |`)
await app.close()
rmSync(home, { recursive: true })
