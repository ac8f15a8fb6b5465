import { readFileSync } from 'node:fs'
import { afterAll, afterEach, beforeAll, beforeEach, expect, test } from 'vitest'
import { example, scratchFolder } from '../support/cli'
import { bogota, hasMeasuredData } from '../support/shared-data'
import { csv, gaussianShots, parseCsv } from '../support/shots'
import { launch } from './app'

const at = scratchFolder()
const shots = gaussianShots(1000)
let app

beforeAll(async () => (app = await launch(at('home'))))
afterAll(() => app.close())
beforeEach(() => app.menu('newProject'))
afterEach(() => expect(app.problems).toEqual([]))

const found = (text) => app.page.getByTestId('found').filter({ hasText: text }).waitFor()

test.each([
  ['missing', () => at('nowhere.csv'), /no such file/],
  ['empty', () => at('empty.csv', ''), /empty/],
  [
    'one-state',
    () =>
      at(
        'one.csv',
        csv(
          'O,state',
          shots.filter(([, state]) => state)
        )
      ),
    /only one state/
  ],
  ['non-numeric', () => at('text.csv', 'O,state\nhigh,g\nlow,e\n'), /no numbers/]
])('a file that is %s gets its cause, and the project stays empty', async (_, path, message) => {
  await app.openFiles(path())
  expect(await app.alert()).toMatch(message)
  expect(await app.button('Fit and compare').count()).toBe(0)
  expect(await app.listed('Data sets')).toEqual([])
})

test('an ambiguous file gets a question, and the answers redraw the preview and map the next file', async () => {
  const rows = shots.map(([value], i) => [value, i < 500 ? 1 : 0])
  await app.openFiles(at('interleaved.csv', csv('O,herald', rows)))
  expect(await app.alert()).toMatch(/repeating pattern(?!.*--)/)
  await app.click('None: set the roles')
  await app.fill('Period (rows)', '2')
  await found('1,000 prepared in −')
  await app.fill('Keep rows where', 'herald<0.5')
  await found('750 prepared in −')
  await app.click('Fit and compare')
  await app.view('Data set')
  await app.willPick(at('next.csv', csv('O,herald', rows.slice(0, 1000))))
  await app.click('Reuse mapping…')
  await found('250 prepared in −')
})

test('a doubt about the labels stays beside the verdict', async () => {
  const values = gaussianShots(2000).map(([value]) => [value, Number(value > 0)])
  await app.calibrate(at('assigned.csv', csv('O,state', values)))
  expect(await app.page.getByRole('list', { name: 'Warnings' }).innerText()).toContain(
    'looks like the assigned state'
  )
})

test('cells pasted from a spreadsheet are imported', async () => {
  const text = csv('O,state', shots).replaceAll(',', '\t')
  await app.electron.evaluate(async ({ clipboard, BrowserWindow }, text) => {
    await clipboard.writeText(text)
    BrowserWindow.getAllWindows()[0].webContents.paste()
  }, text)
  await found('2,000 shots')
})

test('several qubits get a sortable overview that leads to each calibration', async () => {
  const rows = [0, -1.5, 1].flatMap((shift, qubit) =>
    gaussianShots(1000, qubit).map(([value, state]) => [qubit, value + shift * state, state])
  )
  await app.calibrate(at('chip.csv', csv('qubit,O,state', rows)))
  const table = app.page.getByRole('table', { name: 'Qubits' })
  expect(await app.headline('Over 3 qubits')).toMatch(/\(qubit 2\) to .*\(qubit 1\)/)
  await app.figure('Single-shot error by qubit').waitFor()
  await app.button('Single-shot error', table).click()
  expect(await table.getByRole('button', { name: /^Open/ }).allInnerTexts()).toEqual(['2', '0', '1'])
  await app.click('Open 2')
  expect(await app.field('Name').inputValue()).toBe('Qubit 2, chip')
})

test("records of a chip start with each qubit's own calibration, and a refit or another target leaves the overview fair", async () => {
  // Every other qubit has its states swapped, so a wrong pairing is no better than guessing.
  const signs = [1, -1, 1, -1]
  const shotsOf = (seed) =>
    signs.map((sign, qubit) =>
      gaussianShots(1000, seed + qubit).map(([value, state]) => [sign * value, state])
    )
  await app.calibrate(
    at(
      'four.csv',
      csv(
        'qubit,O,state',
        shotsOf(0).flatMap((own, qubit) => own.map((shot) => [qubit, ...shot]))
      )
    )
  )
  await app.rows('Data sets').press('ArrowRight')
  expect(await app.listed('Calibrations')).toEqual(signs.map((_, qubit) => `Qubit ${qubit}, four`))
  const cells = () =>
    app.page.getByRole('table', { name: 'Gains from soft decoding' }).getByRole('row').nth(2).innerText()
  const before = await cells()
  await app.click('Open 1')
  await app.view('Comparison')
  await app.fill('Target error', '1e-8')
  await app.view('Data set')
  expect(await cells()).toBe(before)
  await app.click('Open 1')
  await app.select('Model', 'decay')
  await app.click('Update')
  expect((await app.listed('Calibrations')).slice(4)).toEqual(['Qubit 1, four, decay'])

  const qubits = shotsOf(10)
  await app.view('Calibration')
  await app.willPick(
    at(
      'records.csv',
      csv(
        'O0,O1,O2,O3,state',
        qubits[0].map(([, state], i) => [...qubits.map((own) => own[i][0]), state])
      )
    )
  )
  await app.choose('Apply', 'Decode…')
  expect(await app.field('Calibration').locator('option:checked').innerText()).toBe('four: all 4 qubits')
  await app.click('Decode')
  expect(await app.headline()).toMatch(/^Soft decoding gets 0(\.\d+)?% of/)
})

test('settings and calibrations do not carry over to other files, and adding files keeps the mapping', async () => {
  await app.openExample('Repetition code', 'Decode')
  const plain = await app.headline('records wrong')
  await app.fill('Encoding error η', '0.1')
  await app.click('Update')
  await app.openExample('Repetition code', 'Decode')
  expect(await app.headline('records wrong')).toBe(plain)

  await app.openFiles(at('first.csv', csv('O,state', shots)))
  await app.page.getByText('More', { exact: true }).click()
  await app.fill('Keep rows where', 'O<100')
  await app.willPick(at('second.csv', csv('O,state', [...gaussianShots(500, 2), [200, 1]])))
  await app.click('Add files…')
  await found('3,000 shots')
  await app.click('Fit and compare')
  await app.openFiles(example('rabi'))
  expect(await app.field('Calibration').locator('option:checked').innerText()).toBe('first and 1 more')
  await app.page.getByRole('alert').filter({ hasText: 'expects one value a shot' }).waitFor()
  expect(await app.button('Estimate').count()).toBe(0)
})

test('looking at stored results leaves the settings of files that are being imported', async () => {
  await app.openExample('Repetition code', 'Decode')
  await app.openFiles(example('repetition-code'))
  await app.click('Decode…')
  await app.fill('Encoding error η', '0.1')
  await app.view('Decoded records')
  expect(await app.field('Encoding error η').inputValue()).toBe('0')
  await app.view('Importing')
  await app.click('Decode')
  expect(await app.field('Encoding error η').inputValue()).toBe('0.1')
  expect(await app.listed('Runs')).toHaveLength(3)
})

test.skipIf(!hasMeasuredData)(
  'measured two-qubit records decode from a file for each qubit (skipped without them)',
  async () => {
    for (const qubit of [0, 1]) {
      await app.calibrate(...bogota('0_1', qubit, ['01', '10']))
      await app.view('Calibration')
      await app.fill('Name', `q${qubit}`)
    }
    await app.willPick(...[0, 1].flatMap((qubit) => bogota('0_1', qubit, ['00', '11'])))
    await app.choose('Apply', 'Decode…')
    await app.field('Choose one for each qubit').check()
    await app.select('Calibration for outcome 1 of 2', 'q0')
    await found('2,048 records of 2 outcomes')
    await app.click('Decode')
    expect(Number(/(\d+)% fewer/.exec(await app.headline('records wrong'))[1])).toBeGreaterThanOrEqual(30)
  }
)

test('items can be renamed, deleted with what came of them, and brought back', async () => {
  await app.calibrate(example('spin'))
  await app.view('Calibration')
  await app.fill('Name', '<i>dot</i> "A"')
  await app.click('Delete')
  await app.status('and 1 more computed from it')
  expect(await app.listed('Runs')).toEqual([])
  await app.click(/^Undo deleting/)
  expect(await app.listed('Calibrations')).toEqual(['<i>dot</i> "A"'])
  expect(await app.listed('Runs')).toHaveLength(1)
})

test('a comparison takes other settings, and a calibration file comes back as it left', async () => {
  await app.calibrate(example('ion'))
  const first = await app.headline('10⁻³')
  await app.fill('Target error', '1e-5')
  expect(await app.headline('10⁻⁵')).not.toBe(first)
  await app.view('Calibration')
  await app.exportWith(at('ion.json'), 'Export', 'Calibration as JSON…')
  await app.openFiles(at('ion.json'))
  await app.choose('Apply', 'Compare the decoders')
  expect(await app.headline('10⁻³')).toBe(first)
})

test('records and sweeps are shown both ways, and exported', async () => {
  await app.openExample('Repetition code', 'Decode')
  expect(await app.headline('records wrong')).toMatch(/\d+% fewer errors/)
  expect(await app.page.getByRole('list', { name: 'Warnings' }).count()).toBe(0)
  await app.exportWith(at('decoded.csv'), 'Export', 'Decisions as CSV or NumPy…')
  expect(parseCsv(readFileSync(at('decoded.csv'), 'utf8'))).toHaveLength(6000)
  await app.openExample('Rabi sweep', 'Estimate')
  await app.field('|0⟩ gives +1').check()
  await app.page.getByTestId('out-of-date').waitFor()
  expect(await app.button('Export').isDisabled()).toBe(true)
  await app.click('Update')
  await app.exportWith(at('rabi.csv'), 'Export', 'Table as CSV or NumPy…')
  expect(parseCsv(readFileSync(at('rabi.csv'), 'utf8'))[0].softDecoded).toBeGreaterThan(0.9)
})

test('a state is reconstructed from the example, follows its target, and is exported', async () => {
  await app.openExample('Tomography', 'Reconstruct the state')
  expect(await app.headline('The fidelity with')).toMatch(/00\+i11 is 0\.9/)
  await app.fill('Target state', '00-i11')
  await app.click('Update')
  await app.headline('00-i11 is 0.0')
  await app.exportWith(at('density.csv'), 'Export', 'Density matrix as CSV or NumPy…')
  expect(parseCsv(readFileSync(at('density.csv'), 'utf8'))[3].softImaginary).toBeCloseTo(-0.46, 1)
})

test('a model readout follows its sliders, simulates, cancels, and shows the paper', async () => {
  await app.choose('Tools', 'Explore a model readout')
  await app.fill('Target error', '3e-4')
  await app.headline('needs 6 qubits and thresholding needs 9')
  await app.field('Signal-to-noise r, slider').press('End')
  await app.headline('both need 1 qubit')
  await app.fill('Monte Carlo trials', '1e6')
  await app.click('Save to the project')
  await app.page.getByRole('columnheader', { name: 'Soft, simulated' }).waitFor()

  // An hour's work on two cores, so that only Cancel ends it. At a high r almost every record would be skipped.
  await app.fill('Signal-to-noise r', '0.1')
  await app.fill('Largest N', '500')
  await app.fill('Monte Carlo trials', '1e9')
  await app.button('Save to the project').click()
  await app.status('Simulating')
  await app.click('Cancel')
  await app.status('Cancelled')
  expect(await app.listed('Runs')).toHaveLength(1)

  await app.choose('Tools', "See the paper's figures")
  await app.select('Figure', 'Fig. S.4: repetition code, Gaussian readout')
  await app.figure('Gaussian readout, r = 2, η = 0.01').waitFor()
  await app.click('Save to the project')
  expect(await app.field('Name').inputValue()).toMatch(/^Fig. S.4/)
})

test('a plot zooms, pans, changes its axis, and exports and copies what it shows', async () => {
  await app.choose('Tools', 'Explore a model readout')
  await app.fill('Target error', '3e-4')
  await app.fill('Largest N', '9')
  await app.fill('Signal-to-noise r', '2')
  await app.headline('needs 6 qubits')
  const figure = app.figure('Repetition code')
  const exported = async (name) => {
    await app.button('Export…', figure).click()
    await app.select('Format', 'SVG, vector')
    await app.exportWith(at(name), 'Save…')
    return readFileSync(at(name), 'utf8')
  }
  const whole = await exported('whole.svg')
  expect(whole).toContain('>10⁻⁵<')
  for (const key of ['+', '+', '+', 'ArrowUp']) await figure.getByRole('img').press(key)
  expect(await exported('zoomed.svg')).not.toContain('>10⁻⁵<')
  await app.click('Reset', figure)
  const { x, y } = await figure.getByRole('img').boundingBox()
  await app.page.mouse.move(x + 120, y + 80)
  await app.page.mouse.down()
  await app.page.mouse.move(x + 250, y + 180, { steps: 4 })
  await app.page.mouse.up()
  await app.click('Reset', figure)
  await app.click('Log', figure)
  expect(await exported('linear.svg')).toContain('>0.04<')

  await app.click('Copy', figure)
  await app.status('Copied')
  await app.page.evaluate(() =>
    addEventListener(
      'paste',
      (event) => (event.stopImmediatePropagation(), (window.pasted = event.clipboardData.files[0]?.type)),
      { capture: true, once: true }
    )
  )
  await app.electron.evaluate(({ BrowserWindow }) => BrowserWindow.getAllWindows()[0].webContents.paste())
  expect(await (await app.page.waitForFunction(() => window.pasted)).jsonValue()).toBe('image/png')
})
