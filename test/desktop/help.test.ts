import axe from 'axe-core'
import { expect, onTestFinished, test } from 'vitest'
import { scratchFolder } from '../support/cli'
import { launch, RUNTIME } from './app'

const at = scratchFolder()
const PACKAGED = JSON.parse(process.env.SOFTSHOT_PACKAGED ?? 'null')

test('the manual opens at the view or the warning, and is searched and followed by keyboard', async () => {
  const app = await launch(at('home'), { size: [1100, 700], runtime: PACKAGED ?? RUNTIME })
  onTestFinished(() => app.close())
  const { page } = app
  const manual = page.getByRole('dialog', { name: 'Manual' })
  const isAt = (name) =>
    manual.getByRole('heading', { name, exact: true }).and(page.locator(':focus')).waitFor()
  const scroll = () => manual.getByRole('article').evaluate(({ scrollTop }) => scrollTop)
  const address = page.url()
  const isLoaded = () =>
    page.evaluate(() => [...document.styleSheets].some(({ href }) => /Manual/.test(href)))
  await page.evaluate(axe.source)
  const expectClean = async () => {
    const { violations } = await page.evaluate(() => window.axe.run())
    expect(violations.map(({ id, nodes }) => `${id} at ${nodes[0].html.slice(0, 150)}`)).toEqual([])
  }

  expect(await isLoaded()).toBe(false)
  await app.menu('help')
  await isAt('Tutorial')
  expect(await isLoaded()).toBe(true)
  await page.keyboard.press('Escape')

  await app.openExample('IQ shots with decay and leakage', 'Fit and compare')
  expect(await page.getByRole('list', { name: 'Warnings' }).innerText()).toMatch(/lower the readout power/)
  const explain = page.getByRole('link', { name: 'Explain: leakage' })
  await explain.press('Enter')
  await isAt('Leakage')
  await expect.poll(scroll, { timeout: 60_000 }).toBeGreaterThan(1000)
  const place = await scroll()
  await page.keyboard.press('Escape')
  await explain.and(page.locator(':focus')).waitFor()
  await app.menu('helpManual')
  await expect.poll(scroll, { timeout: 60_000 }).toBe(place)
  await page.keyboard.press('Escape')

  await app.click('Help')
  await isAt('See what soft decoding gains')
  expect(
    await manual.getByRole('img').evaluate((img) => img.decode().then(() => img.naturalWidth))
  ).toBeGreaterThan(500)
  await app.setTheme('light')
  await expectClean()
  for (const key of ['Tab', 'Enter']) await page.keyboard.press(key)
  await isAt('Calibrate a readout')
  await page.keyboard.press('Alt+ArrowLeft')
  await isAt('See what soft decoding gains')

  await page.keyboard.press('Control+f')
  await page.keyboard.type('flip probabilities export')
  await page.keyboard.press('Enter')
  await isAt('Decode records')
  await app.setTheme('dark')
  await expectClean()

  await app.fill('Search the manual', '')
  const contents = manual.getByRole('navigation').locator(':scope > ul > li > a')
  for (const title of await contents.allInnerTexts()) {
    await contents.getByText(title, { exact: true }).click()
    const article = manual.getByRole('article', { name: title })
    expect(await article.evaluate((own) => own.scrollWidth - own.clientWidth), title).toBe(0)
  }
  expect([page.url(), app.problems]).toEqual([address, []])
})
