import axe from 'axe-core'

/** `check` adds to `faults` what axe-core finds in the window as it is, and whether it scrolls sideways. */
export async function inspector({ page }) {
  await page.evaluate(axe.source)
  const faults = []
  const check = async (state) => {
    const { violations } = await page.evaluate(() => window.axe.run())
    faults.push(...violations.map(({ id, nodes }) => `${state}: ${id} at ${nodes[0].html.slice(0, 150)}`))
    if (await page.locator('main').evaluate((main) => main.scrollWidth > main.clientWidth))
      faults.push(`${state}: scrolls sideways`)
  }
  return { faults, check }
}
