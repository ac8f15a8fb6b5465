import { afterAll, afterEach, beforeAll, beforeEach, expect, test } from 'vitest'
import { times } from '../../src-core/numerics/arrays'
import { Random } from '../../src-core/numerics/random'
import { scratchFolder } from '../support/cli'
import { bogota, hasMeasuredData, measured } from '../support/shared-data'
import { csv, gaussianShots } from '../support/shots'
import { launch } from './app'

const at = scratchFolder()
const shots = gaussianShots(1000)
let app

beforeAll(async () => (app = await launch(at('home'))))
afterAll(() => app.close())
beforeEach(() => app.menu('newProject'))
afterEach(() => expect(app.problems).toEqual([]))

const cards = (list) => app.page.getByRole('list', { name: list }).getByRole('listitem')
const ASKING = 'Which of these is your data?'

test('rows that alternate are offered as a card with a picture, and one click gives the verdict', async () => {
  await app.openFiles(
    at(
      'alternating.csv',
      csv(
        'O',
        shots.map(([value]) => [value])
      )
    )
  )
  const headings = await cards(ASKING).getByRole('heading').allInnerTexts()
  expect(headings.length).toBeGreaterThan(1)
  expect(new Set(headings).size).toBe(headings.length)
  await cards(ASKING).first().getByRole('img').waitFor()
  await app.click('Read it this way', cards(ASKING).filter({ hasText: 'alternate' }))
  await app.headline('To reach')
  await app.view('Calibration')
  await app.page.getByText('1,000 / 1,000').waitFor()
})

test('a doubt offers its remedy as another reading', async () => {
  await app.openFiles(
    at(
      'unfilled.csv',
      csv(
        'O,state',
        shots.map(([value, state], i) => [i < 1500 ? value : 0, state])
      )
    )
  )
  expect(await app.page.getByRole('list', { name: 'Warnings' }).innerText()).toContain('500 identical shots')
  await app.click('Adjust', cards('Other ways to read it').filter({ hasText: 'left out' }))
  expect(await app.page.getByTestId('found').innerText()).toContain('750 prepared in −')
  expect(await app.field('Ignore value').inputValue()).toBe('0')
})

test('shots of one state only still have a picture', async () => {
  await app.openFiles(
    at(
      'one.csv',
      csv(
        'O,state',
        shots.filter(([, state]) => state)
      )
    )
  )
  expect(await app.alert()).toMatch(/only one state/)
  await cards(ASKING).getByRole('img', { name: 'Histogram' }).first().waitFor()
})

test.skipIf(!hasMeasuredData).each([
  ['armonk', [measured('armonk/lda_discriminator_data.npy')], [3.4]],
  ['Bogota, eight files', [...bogota('0_1', 0), ...bogota('0_1', 1)], [5.2, 9.5]],
  ['iq_readout', [measured('iq-readout/data_three_state_calibration.npy')], [1.6]],
  ['Diraq', ['even', 'odd'].map((parity) => measured(`diraq/${parity}_init.mat`)), [3.9]],
  ['PycQED 134634', [measured('pycqed/134634_SSRO_QR.hdf5')], [22.8]],
  ['PycQED 144742', [measured('pycqed/144742_Butterfly_QR_initialize_True.hdf5')], [19.6]],
  ['PycQED 162250', [measured('pycqed/162250_SSRO_QL_QR.hdf5')], [39, 15.5]],
  ['PycQED 162604', [measured('pycqed/162604_Tomo_0.hdf5')], [4.4, 4.7]],
  ['PycQED 181021', [measured('pycqed/181021_Measure_SSRO_QL.hdf5')], [5.1]],
  ['Qibocal', [measured('qibocal/data.csv')], [9.4, 10.1, 9.3, 18.3]],
  ['Quantify', [measured('quantify/dataset.hdf5')], [6]],
  ['Tergite, reset', [measured('tergite/dataset_reset_calibration_ssro_0.hdf5')], [5.2, 3]],
  ['Tergite, amplitudes', [measured('tergite/dataset_ro_amplitude_three_state_optimization_0.hdf5')], [33.2]]
])('%s reaches its known errors in one click (skipped without measured data)', async (_, files, percents) => {
  await app.openFiles(...files)
  await app.page
    .getByRole('button', { name: /^Fit and compare$|^Read it this way$/ })
    .first()
    .click()
  await app.idle()
  await app.rows('Data sets').press('ArrowRight')
  const errors = (await app.rows('Calibrations').allInnerTexts()).map((row) =>
    parseFloat(/error ([\d.]+)%/.exec(row)[1])
  )
  expect(errors.slice(0, percents.length)).toEqual(percents.map((percent) => expect.closeTo(percent, -0.5)))
})

test('a dropped sweep of two qubits goes to its estimates in one click, with their crosstalk', async () => {
  const random = new Random(3)
  const shares = [...times(6, (i) => [i / 6 + 0.1, 0.5]), [0, 0], [1, 0], [0, 1], [1, 1]]
  const rows = times(800, () =>
    shares.map((pair) => pair.map((share) => 5 * Number(random.uniform() < share) + random.normal()))
  ).flat()
  await app.openFiles(at('turns.csv', csv('O_q1,O_q2', rows)))
  await app.click('Read it this way', cards(ASKING).filter({ hasText: 'calibration points' }).first())
  await app.headline('2 qubits are estimated jointly at 6 points')
  await app.saveAs(at('turns.softshot'))
  await app.menu('newProject')
  await app.openFiles(at('turns.softshot'))
  await app.page.getByRole('treeitem', { name: /^Crosstalk/ }).click()
  await app.page.getByText('Joint assignment').first().waitFor()
})
