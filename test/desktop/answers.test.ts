import { readFileSync } from 'node:fs'
import { afterAll, afterEach, beforeAll, beforeEach, expect, test } from 'vitest'
import { times } from '../../src-core/numerics/arrays'
import { Random } from '../../src-core/numerics/random'
import { example, scratchFolder } from '../support/cli'
import { csv, gaussianShots } from '../support/shots'
import { launch } from './app'
import { inspector } from './inspector'

const at = scratchFolder()
const random = new Random(1)
let app, faults, check

beforeAll(async () => {
  app = await launch(at('home'), { size: [1100, 700] })
  ;({ faults, check } = await inspector(app))
})
afterAll(() => app.close())
beforeEach(() => app.menu('newProject'))
afterEach(() => expect([...app.problems, ...faults.splice(0)]).toEqual([]))

const row = (name) => app.page.getByRole('treeitem', { name })
const treeTexts = async () =>
  (await app.page.getByRole('treeitem').allInnerTexts()).map((text) => text.split('\n')[0])
const shotsFile = (name, gap, seed) =>
  at(
    name,
    csv(
      'O,state',
      gaussianShots(1500, seed).map(([value, state]) => [value + gap * state, state])
    )
  )

async function inBothThemes(state) {
  for (const theme of ['dark', 'light']) {
    await app.setTheme(theme)
    await check(`${state}, ${theme}`)
  }
}

test('the tree folds a chip into one row, is filtered, and is worked by keys', async () => {
  const rows = times(4, (qubit) => gaussianShots(300, qubit).map((shot) => [qubit, ...shot])).flat()
  await app.calibrate(at('chip.csv', csv('qubit,O,state', rows)))
  expect(await row(/chip/).innerText()).toMatch(/4 qubits, error .*%\n⚠/)
  expect(await treeTexts()).toEqual(['chip'])
  await row(/chip/).focus()
  for (const key of ['ArrowRight', 'ArrowRight', 'ArrowDown', 'ArrowRight', 'ArrowDown', 'Enter'])
    await app.page.keyboard.press(key)
  await app.headline('To reach')
  expect(await treeTexts()).toEqual(['chip', 'Qubit 0', 'Qubit 1', 'Comparison', 'Qubit 2', 'Qubit 3'])
  await app.field('Filter the project').fill('qubit 3')
  expect(await treeTexts()).toEqual(['chip', 'Qubit 3'])
  await inBothThemes('the tree')
})

test('another target updates the result in view, and adds a row only beside one that is kept', async () => {
  await app.calibrate(shotsFile('plain.csv', 0, 1))
  await app.fill('Target error', '1e-4')
  await app.headline('10⁻⁴')
  expect(await app.listed('Runs')).toEqual(['plain, target 10⁻⁴'])
  await app.click('Keep this result')
  await app.fill('Target error', '1e-5')
  await app.fill('Target error', '1e-6')
  await app.headline('10⁻⁶')
  expect(await app.listed('Runs')).toEqual(['plain, target 10⁻⁴', 'plain, target 10⁻⁶'])
  await app.click(/^Undo deleting/)
  expect(await app.listed('Runs')).toContain('plain, target 10⁻⁵')
})

test('a calibration leads with its budget and its map, and opens the diagnostic that a warning points to', async () => {
  await app.openFiles(example('transmon'))
  const roles = app.page.getByRole('table', { name: 'Roles' }).locator('option:checked')
  expect((await roles.allInnerTexts()).toSorted()).toEqual(['I', 'Prepared state', 'Q'])
  await app.click('Fit and compare')
  await app.view('Calibration')
  expect(await app.headline('single-shot')).toContain('The largest part is from')
  const figures = await app.page
    .getByRole('figure')
    .evaluateAll((all) => all.map(({ ariaLabel }) => ariaLabel))
  expect(figures).toEqual(['Histograms and fit', 'Error budget', 'IQ plane', 'How sure a shot makes you'])
  expect(await app.page.locator('details[open] > summary').allInnerTexts()).toEqual([
    expect.stringContaining('Causes of error')
  ])
  await app.page.getByText('How well the model fits').press('Enter')
  await app.figure('Residuals').waitFor()
  await inBothThemes('a calibration')

  await app.button('Export…', app.figure('How sure a shot makes you')).click()
  await app.select('Format', 'SVG, vector')
  await app.exportWith(at('map.svg'), 'Save…')
  const map = readFileSync(at('map.svg'), 'utf8')
  expect(map).toContain('evenodd')
  expect(map).not.toContain('<image')
  await app.exportWith(at('readout.py'), 'Export', 'Python module…')
  expect(readFileSync(at('readout.py'), 'utf8')).toContain('def llr(')
})

test('a qubit that decays is not promised the gain of a code from repeated readouts', async () => {
  await app.calibrate(example('transmon'))
  expect(await app.headline('To reach')).not.toContain('repeated')
  expect(await app.headline()).toContain('fewer shots')
  await app.page.getByText('Repeated readouts of one qubit').press('Enter')
  expect(await app.figure('Repeated readouts').innerText()).toContain('repeating does not reach 10⁻³')
  await inBothThemes('repeated readouts')
})

test('a history takes the runs of the project, and counts the previous cut on their shots', async () => {
  await app.calibrate(shotsFile('2026-03-02.csv', 3, 2))
  await app.calibrate(shotsFile('2026-03-01.csv', 0, 1))
  await app.choose('Tools', 'Follow over time')
  await check('the choice of runs')
  await app.click('Follow over time', app.page.getByRole('main'))
  expect(await app.headline('Changed in the latest run')).toContain('Update the cut')
  expect(await app.page.getByRole('table', { name: 'Latest run: 2026-03-02' }).innerText()).not.toContain('*')
  await app.figure('Error with the previous cut').waitFor()
  await inBothThemes('a history')
})

test('calibrations are set side by side, and a report takes a title and some of the items', async () => {
  await app.calibrate(shotsFile('yesterday.csv', 0, 1))
  await app.calibrate(shotsFile('today.csv', -1, 2))
  await app.choose('Tools', 'Compare calibrations')
  await check('the choice of calibrations')
  await app.click('Compare calibrations', app.page.getByRole('main'))
  expect(await app.headline('of B')).toMatch(/higher than A's by [\d.]+ \(/)
  await app.figure('Differences from A').waitFor()
  await inBothThemes('side by side')

  await app.click('Report')
  await app.click('Choose its title and items…')
  await app.fill('Title', 'Cooldown <7>')
  await app.page
    .getByRole('dialog')
    .getByRole('checkbox', { name: /^today/ })
    .uncheck()
  await app.select('Format', 'HTML')
  await check('the choice of a report')
  await app.exportWith(at('report.html'), 'Save…')
  const report = readFileSync(at('report.html'), 'utf8')
  expect(report).toContain('<h1>Cooldown &#60;7&#62;</h1>')
  expect(report.split('</header>')[0]).toContain('Comparison: yesterday')
  expect(report).not.toContain('Comparison: today')
  expect(report.indexOf('Residuals')).toBeGreaterThan(report.indexOf('>Appendix<'))
})

test('a sweep names its best setting, and one click opens a point', async () => {
  await app.openExample('Amplitude sweep', 'Fit and compare')
  const [, best] = /thresholded shot is (\d+ mV)/.exec(await app.headline('The best amplitude'))
  for (const title of ['Single-shot error', 'Information in a shot', 'Leakage'])
    await app.figure(title).waitFor()
  await inBothThemes('a sweep')
  await app.click('Open one thresholded shot')
  expect(await app.field('Name').inputValue()).toContain(`amplitude = ${best}`)
})

test('two qubits are estimated from their own calibration points, exported, and repeated from the saved project', async () => {
  await app.openExample('Two qubits', 'Estimate populations')
  await app.figure('⟨Z₁Z₂⟩').waitFor()
  await inBothThemes('a joint estimate')
  await app.fill('Correlators', '2')
  await app.click('Update')
  await app.headline('For ⟨Z₂⟩')
  expect(await app.listed('Runs')).toHaveLength(1)
  await app.exportWith(at('joint.csv'), 'Export', 'Table as CSV or NumPy…')
  expect(readFileSync(at('joint.csv'), 'utf8').match(/,Z2,/g)).toHaveLength(13)
  await app.saveAs(at('joint.softshot'))
  await app.menu('newProject')
  await app.openFiles(at('joint.softshot'))
  for (const view of ['Populations', 'Calibration']) {
    await app.view(view)
    await app.click('Repeat')
    await app.status('every number is the same')
  }
})

test('a third state and a herald each bring their own controls', async () => {
  const read = (level) =>
    [
      [0, 0],
      [4, 0],
      [4, 4]
    ][level].map((centre) => (centre + random.normal()).toFixed(3))
  const rows = times(1800, (i) => {
    const start = Number(random.uniform() < 0.1)
    return [...read(start), ...read(i % 3 === 2 ? 2 : (i % 3) ^ start), i % 3]
  })
  await app.openFiles(at('heralded.csv', csv('I_pre,Q_pre,I,Q,state', rows)))
  await app.page.getByRole('button', { name: /other ways? to read it/ }).click()
  await app.click('Read it this way', app.page.getByRole('group').filter({ hasText: 'whose herald' }).first())
  await app.view('Calibration')
  expect(await app.headline('Heralding keeps')).toMatch(/keeps 8[5-9]/)
  for (const title of ['Heralding', 'Three levels']) await app.figure(title).waitFor()
  await app.field('Share to keep').waitFor()
  await inBothThemes('three levels')

  await app.openFiles(
    at(
      'mix.csv',
      csv(
        'I,Q',
        times(1000, (i) => read(i < 200 ? 2 : 0))
      )
    )
  )
  await app.click('Adjust', app.page.getByRole('group', { name: 'The shots have no state labels.' }))
  await app.click('Estimate populations…')
  await app.click('Estimate populations')
  expect(await app.headline('P(2)')).toMatch(/gives P\(2\) = 0\.(19|20)/)
})
