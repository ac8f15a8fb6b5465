import { copyFileSync } from 'node:fs'
import { afterAll, afterEach, beforeAll, beforeEach, expect, test } from 'vitest'
import { times } from '../../src-core/numerics/arrays'
import { Random } from '../../src-core/numerics/random'
import { scratchFolder } from '../support/cli'
import { csv, gaussianShots } from '../support/shots'
import { launch } from './app'
import { inspector } from './inspector'

const at = scratchFolder()
let app, faults, check

beforeAll(async () => {
  app = await launch(at('home'), { size: [1024, 640] })
  ;({ faults, check } = await inspector(app))
})
afterAll(() => app.close())
beforeEach(() => app.menu('newProject'))
afterEach(() => expect([...app.problems, ...faults.splice(0)]).toEqual([]))

const found = () => app.page.getByTestId('found').innerText()
const roleOf = (name) => app.field(`Role of ${name}`).locator('option:checked').innerText()
const errors = async () =>
  (await app.rows('Calibrations').allInnerTexts()).map((row) => parseFloat(/error ([\d.]+)%/.exec(row)[1]))

/** The peaks of O are 4 widths apart, for an error of Φ(−2) = 2.3%, and those of `monitor` 2, for Φ(−1) = 15.9%. */
function twoSignals(name = 'two.csv', shots = 4000) {
  const random = new Random(1)
  const rows = times(shots, (i) => [4 * (i % 2) + random.normal(), 2 * (i % 2) + random.normal(), i % 2])
  return at(name, csv('O,monitor,state', rows))
}

async function useMonitor() {
  await app.view('Data set')
  await app.click('Change roles')
  await app.select('Role of monitor', 'Signal')
  await app.select('Role of O', 'Not used')
}

test('a plain table shows its roles, its plot and one analysis, and none of the rare controls', async () => {
  await app.openFiles(at('plain.csv', csv('O,state', gaussianShots(500))))
  expect([await roleOf('O'), await roleOf('state')]).toEqual(['Signal', 'Prepared state'])
  expect(
    await app.page.getByRole('group', { name: 'Next step' }).getByRole('button').allInnerTexts()
  ).toEqual(['Import only', 'Fit and compare'])
  expect(await app.page.locator('main input:visible').count()).toBe(0)
  const { y, height } = await app.figure('Histogram').getByRole('img').boundingBox()
  expect(y + height).toBeLessThan(640)
  await check('a plain table')
})

test('the next file of the same layout is read as the last one was', async () => {
  await app.openFiles(twoSignals())
  await app.select('Role of monitor', 'Signal')
  await app.select('Role of O', 'Not used')
  await app.click('Fit and compare')
  await app.openFiles(twoSignals('tomorrow.csv', 3000))
  await app.page.getByText('Roles, as last time in two').waitFor()
  await app.click('Fit and compare')
  expect((await errors()).map((error) => Math.abs(error - 15.9) < 2)).toEqual([true, true])

  await app.openFiles(twoSignals('later.csv', 2000))
  await app.click('Back to the guess')
  expect(await roleOf('O')).toBe('Signal')
  await app.openFiles(at('other.csv', csv('O,state', gaussianShots(500))))
  expect(await app.page.getByText('as last time').count()).toBe(0)
})

test('a typing error stays in its field with the reason, and holds back the import', async () => {
  await app.openFiles(at('typed.csv', csv('O,state', gaussianShots(500))))
  await app.page.getByText('More', { exact: true }).click()
  for (const [field, text, reason] of [
    ['Keep rows where', 'foo', /Write COLUMN=VALUE/],
    ['Keep rows where', 'foo=1', /no column.*foo/i],
    ['Keep rows where', 'O>1e9', /No row meets/],
    ['Period (rows)', '999999', /1,000 rows.*from 2 to 500/],
    ['Ignore value', 'none', /one number/]
  ]) {
    await app.fill(field, text)
    expect(await app.field(field).locator('..').getByRole('alert').innerText()).toMatch(reason)
    expect(await app.field(field).inputValue()).toBe(text)
    expect(await found()).toContain('1,000 shots')
    expect(await app.button('Fit and compare').isDisabled()).toBe(true)
    await check(`${text} in ${field}`)
    await app.fill(field, '')
    expect(await app.button('Fit and compare').isEnabled()).toBe(true)
  }
})

test('a sweep shows its curve, and is imported though there is no calibration to analyse it with', async () => {
  const random = new Random(2)
  const rows = times(3000, (i) => [
    i % 10,
    6 * Number(random.uniform() < Math.exp(-(i % 10) / 4)) + random.normal()
  ])
  await app.openFiles(at('decay.csv', csv('delay,O', rows)))
  expect(await roleOf('delay')).toBe('Sweep')
  await app.page.getByRole('img', { name: /against delay/ }).waitFor()
  await check('a sweep')
  await app.click('Import only')
  expect(await app.listed('Data sets')).toEqual(['decay'])
  expect(await app.listed('Runs')).toEqual([])
})

test('other roles give the results again with their settings and notes, from a reopened project', async () => {
  await app.calibrate(twoSignals())
  await app.fill('Target error', '1e-5')
  await app.click('Add notes')
  await app.fill('Notes', 'Second cooldown')
  expect(await errors()).toEqual([expect.closeTo(2.3, -0.2)])
  await app.saveAs(at('two.softshot'))
  await app.menu('newProject')
  await app.openFiles(at('two.softshot'))

  await useMonitor()
  await check('changing the roles')
  await app.click('Save and compute again')
  expect(await app.listed('Data sets')).toEqual(['two'])
  expect(await errors()).toEqual([expect.closeTo(15.9, -0.5)])
  await app.view('Comparison')
  await app.headline('10⁻⁵')
  expect(await app.field('Notes').inputValue()).toBe('Second cooldown')
  await app.menu('undo')
  expect(await app.listed('Data sets')).toEqual(['two (earlier roles)', 'two'])
})

test('results stay with the earlier data set if they are not, or cannot be, computed again', async () => {
  await app.calibrate(twoSignals())
  const before = await errors()
  await useMonitor()
  await app.click('Save only')
  expect(await app.listed('Data sets')).toEqual(['two (earlier roles)', 'two'])
  expect(await errors()).toEqual(before)

  await app.menu('newProject')
  await app.calibrate(twoSignals())
  await app.view('Data set')
  await app.click('Change roles')
  await app.select('Role of state', 'Sweep')
  await app.click('Save and compute again')
  await app.status('could not be computed again')
  expect(await errors()).toEqual(before)
  expect(await app.listed('Runs')).toHaveLength(1)
})

test('a qubit that joins gets its own results, and stands for none that left', async () => {
  const rows = [1, 2, 3].flatMap((qubit) => gaussianShots(300, qubit).map((shot) => [qubit, ...shot]))
  await app.openFiles(at('chip.csv', csv('qubit,O,state', rows)))
  await app.page.getByText('More', { exact: true }).click()
  await app.fill('Keep rows where', 'qubit!=3')
  await app.click('Fit and compare')
  await app.click('Change roles')
  await app.fill('Keep rows where', 'qubit!=2')
  await app.click('Save and compute again')
  await app.status('"Qubit 2, chip" could not be computed again')
  await app.click('Open 3')
  await app.view('Comparison')
  expect(await app.field('Name').inputValue()).toBe('Qubit 3, chip')
})

test('a data set of an earlier version says that it must be imported again', async () => {
  copyFileSync('test/fixtures/project-v1.softshot', at('old.softshot'))
  await app.openFiles(at('old.softshot'))
  await app.rows('Data sets').first().click()
  await app.click('Change roles')
  expect(await app.alert()).toMatch(/import its files again/)
})

test('a double click on Delete deletes one data set, and Undo names each deletion in turn', async () => {
  for (const name of ['first', 'second', 'third']) {
    await app.openFiles(at(`${name}.csv`, csv('O,state', gaussianShots(200, name.length))))
    await app.click('Import only')
  }
  await app.button('Delete').hover()
  for (const clickCount of [1, 2]) {
    await app.page.mouse.down({ clickCount })
    await app.page.mouse.up({ clickCount })
    await app.idle()
  }
  expect(await app.page.getByRole('treeitem').count()).toBe(2)
  await app.click('Delete')
  await app.click('Undo deleting second')
  await app.click('Undo deleting third')
  expect(await app.page.getByRole('treeitem').count()).toBe(3)
})
