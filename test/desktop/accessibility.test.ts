import { expect, onTestFinished, test } from 'vitest'
import { example, scratchFolder } from '../support/cli'
import { csv, gaussianShots } from '../support/shots'
import { launch } from './app'
import { inspector } from './inspector'

const at = scratchFolder()

test.each([
  ['light', 1024, 640],
  ['dark', 3840, 2160]
])('no view has an axe violation or runs off a %s window of %i×%i', async (theme, width, height) => {
  const app = await launch(at(theme), { size: [width, height] })
  onTestFinished(() => app.close())
  await app.setTheme(theme)
  const { faults, check } = await inspector(app)

  await check('the start page')
  await app.choose('Tools', 'Compare calibrations')
  await check('an analysis without its inputs')
  await app.openFiles(at('empty.csv', ''))
  await check('an unreadable file')
  await app.openFiles(at('arrays.json', JSON.stringify({ run: { ground: [1, 2, 3], excited: [4, 5, 6] } })))
  await check('a container')
  await app.openFiles(
    at(
      'bare.csv',
      csv(
        'O',
        gaussianShots(300).map(([value]) => [value])
      )
    )
  )
  await check('the cards of readings')
  await app.calibrate(
    at(
      'chip.csv',
      csv(
        'qubit,O,state',
        [1, 2].flatMap((qubit) => gaussianShots(300, qubit).map((shot) => [qubit, ...shot]))
      )
    )
  )
  await app.page.getByRole('table', { name: 'Qubits' }).waitFor()
  await check('the overview')
  await app.openFiles(example('spin'))
  await check('a draft')
  await app.openExample('Repeated readout', 'Decode')
  for (const view of ['Data set', 'Calibration', 'Decoded records']) {
    await app.view(view)
    await app.headline()
    await check(view)
  }
  await app.view('Calibration')
  await app.choose('Apply', 'Compare the decoders')
  await check('a comparison')
  await app.choose('Tools', 'Explore a model readout')
  await app.headline()
  await check('a model readout')
  await app.button('Export…').first().click()
  await check('the export dialog')
  expect(faults).toEqual([])
})

test('the main job needs no mouse', async () => {
  const app = await launch(at('keyboard'))
  onTestFinished(() => app.close())
  const tabTo = async (text) => {
    for (let presses = 0; presses < 60; presses++) {
      await app.page.keyboard.press('Tab')
      if (
        await app.page.evaluate(
          (text) =>
            document.activeElement.matches('button, [role=treeitem]') &&
            document.activeElement.innerText.includes(text),
          text
        )
      )
        return
    }
    throw new Error(`Tab never reaches "${text}".`)
  }
  for (const text of ['Spin qubit', 'Fit and compare']) {
    await tabTo(text)
    await app.page.keyboard.press('Enter')
    await app.idle()
  }
  await app.headline('To reach')
  await tabTo('Comparison\n')
  for (const key of ['ArrowUp', 'Enter']) await app.page.keyboard.press(key)
  expect(await app.headline('single-shot')).toMatch(/\d%/)
})
