import { readdirSync, readFileSync } from 'node:fs'
import { expect, onTestFinished, test } from 'vitest'
import { example, scratchFolder, softshotJson } from '../support/cli'
import { bogota, hasMeasuredData } from '../support/shared-data'
import { launch, RUNTIME } from './app'

const at = scratchFolder()
const PACKAGED = JSON.parse(process.env.SOFTSHOT_PACKAGED ?? 'null')

test.each([['checkout', RUNTIME], ...(PACKAGED ? [['package', PACKAGED]] : [])])(
  'from the %s: imports, fits, compares, exports, quits, and finds it all again',
  async (name, runtime) => {
    const file = (suffix) => at(`${name}-${suffix}`)
    const original = at(`${name}.csv`, readFileSync(example('transmon')))
    let app = await launch(file('home'), { runtime })
    onTestFinished(() => app.close())
    await app.drop(original)
    expect(await app.page.getByTestId('found').innerText()).toContain('10,000 prepared in −')
    await app.click('Fit and compare')
    const verdict = await app.headline('To reach')
    expect(verdict).toBe(softshotJson('compare', original).verdict)

    await app.click('Add notes')
    await app.fill('Notes', '<b>cooldown 7</b>')
    await app.button('Export…', app.figure('Repetition code')).click()
    await app.exportWith(file('figure.png'), 'Save…')
    await app.exportWith(file('report.html'), 'Report', 'HTML report…')
    await app.exportWith(file('report.pdf'), 'Report', 'PDF report…')
    expect(readFileSync(file('figure.png')).readUInt32BE(16)).toBe(2031)
    expect(readFileSync(file('report.pdf'), 'latin1')).toMatch(/^%PDF.*\/FontFile2/s)
    const report = readFileSync(file('report.html'), 'utf8')
    for (const part of [verdict, '<svg', '&#60;b&#62;cooldown 7']) expect(report).toContain(part)
    await app.saveAs(file('work.softshot'))
    await app.openFiles(
      'test/fixtures/formats/' + readdirSync('test/fixtures/formats').find((each) => each.endsWith('.h5'))
    )
    await app.page.getByText('Not imported yet · HDF5').waitFor()
    expect(app.problems).toEqual([])
    await app.close()
    expect(readdirSync(at()).filter((each) => each.startsWith(`${name}-work`))).toEqual([
      `${name}-work.softshot`
    ])

    at(`${name}.csv`, 'The original is gone.')
    app = await launch(file('home'), { runtime, args: [file('work.softshot')] })
    expect(await app.headline('To reach')).toBe(verdict)
    expect(await app.field('Notes').inputValue()).toBe('<b>cooldown 7</b>')
    for (const view of ['Calibration', 'Comparison']) {
      await app.view(view)
      await app.click('Repeat')
      await app.status('every number is the same')
    }
    expect(await app.listed('Runs')).toHaveLength(1)
  }
)

test.skipIf(!hasMeasuredData)(
  'measured shots give the numbers of the command line (skipped without them)',
  async () => {
    const app = await launch(at('measured-home'))
    onTestFinished(() => app.close())
    await app.calibrate(...bogota('0_1', 0))
    await app.button('Export…', app.figure('Repetition code')).click()
    await app.select('Format', 'CSV of the numbers')
    await app.exportWith(at('curves.csv'), 'Save…')
    const { verdict, repetition } = softshotJson('compare', bogota('0_1', 0))
    expect(await app.headline()).toBe(verdict)
    const shown = readFileSync(at('curves.csv'), 'utf8')
      .split('\n')
      .filter((line) => line.startsWith('Soft,'))
      .map((line) => line.split(',').slice(2).map(Number))
    // Electron and Node have different versions of V8, whose last digits can differ.
    expect(shown).toEqual(
      repetition.map(({ soft }) =>
        [soft.value, soft.low, soft.high].map((rate) => expect.closeTo(rate, 6 - Math.log10(rate)))
      )
    )
  }
)
