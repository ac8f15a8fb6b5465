import { afterAll, afterEach, beforeAll, beforeEach, expect, test } from 'vitest'
import { scratchFolder } from '../support/cli'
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

const shown = () => app.page.locator('main').innerText()

test('the simulated decay gives its T₁ of 40 µs by the default buttons', async () => {
  await app.openExample('T₁ decay', 'Fit a curve')
  const lifetime = Number(/T₁\D+([\d.]+)/.exec(await shown())[1])
  expect(Math.abs(lifetime - 40)).toBeLessThan(4)
  await check('a curve')
})

test('the simulated code fails less often when decoded softly, and its readout gives a forecast', async () => {
  await app.openExample('Code of three rounds', 'Decode a code')
  expect(await shown()).toMatch(/After 3 rounds at distance 3.*fewer errors/)
  await check('a decoded code')

  await app.rows('Calibrations').first().click()
  await app.view('Comparison')
  await app.click('Forecast a code')
  await app.fill('Distances', '3,5')
  await app.fill('Simulated shots', '2000')
  await app.click('Forecast a code')
  expect(await shown()).toMatch(/distance 5, the logical error would be.*fewer errors[^]*Λ, soft/)
  await check('a forecast')
})
