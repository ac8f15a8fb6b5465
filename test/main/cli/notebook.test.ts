import { chmodSync, readFileSync } from 'node:fs'
import { delimiter, resolve } from 'node:path'
import { expect, test } from 'vitest'
import { normalCdf } from '../../../src-core/numerics/special'
import { CLI, scratchFolder } from '../../support/cli'
import { python, skipWithoutPython } from '../../support/python'

skipWithoutPython()
const at = scratchFolder()

test("the notebook page's code runs, and its module agrees with the decode command", () => {
  const cells = [...readFileSync('docs/notebook.md', 'utf8').matchAll(/```python\n(.*?)```/gs)].map(
    ([, code]) => code
  )
  chmodSync(at('softshot', `#!/bin/sh\nexec "${process.execPath}" "${CLI}" "$@"\n`), 0o755)
  const check = `
decoded = softshot.decode(shots[:2000], calibration=fit, figures=False).decoded
print("Gap:", f"{max(abs(row['llr'] - own) for row, own in zip(decoded, llr)):.6f}", len(decoded))
print("Other bits:", sum(row["thresholded"] != own for row, own in zip(decoded, bits)))`
  const output = python([...cells, check].join('\n'), at(), {
    PATH: at() + delimiter + process.env.PATH,
    PYTHONPATH: resolve('resources/python'),
    SOFTSHOT_COMMAND: process.platform === 'win32' ? CLI : ''
  })
  const numbersAfter = (label) =>
    new RegExp(`${label}: (.*)`)
      .exec(output)[1]
      .match(/[\d.]+/g)
      .map(Number)

  const truth = normalCdf(-Math.SQRT2)
  const [all, sure] = numbersAfter('Misread')
  expect(Math.abs(numbersAfter('Error')[0] - truth)).toBeLessThan(0.01)
  expect(Math.abs(all - truth)).toBeLessThan(0.01)
  expect(sure).toBeLessThan(all / 4)
  expect(numbersAfter('Populations')).toEqual([0.1, 0.5, 0.9].map((value) => expect.closeTo(value, 1)))
  const [gap, records] = numbersAfter('Gap')
  expect(gap).toBeLessThan(0.05)
  expect([records, ...numbersAfter('Other bits')]).toEqual([2000, 0])
})
