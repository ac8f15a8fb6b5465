import { readdirSync, readFileSync } from 'node:fs'
import { beforeAll, expect, test } from 'vitest'
import {
  canFillDisk,
  example,
  scratchFolder,
  softshot,
  softshotJson,
  softshotProcess,
  softshotWithSpace
} from '../../support/cli'
import { csv, gaussianShots } from '../../support/shots'

const at = scratchFolder()
const shots = gaussianShots(500)
const good = at('good.csv', csv('O,state', shots))
const gaussian = ['compare', '--readout', 'gaussian']

beforeAll(() => softshotJson('fit', good, '-o', at('calibration.json')))

test.each([
  ['a missing file', 1, ['fit', at('nowhere.csv')], /nowhere.csv: there is no such file/],
  ['an empty file', 1, ['fit', at('empty.csv', '')], /empty/],
  [
    'one state',
    1,
    [
      'fit',
      at(
        'one.csv',
        csv(
          'O,state',
          shots.filter(([, state]) => state === 0)
        )
      )
    ],
    /only one state/
  ],
  ['text', 1, ['fit', at('text.csv', 'O,state\nhigh,g\nlow,e\n')], /no numbers/],
  ['one file twice', 1, ['fit', good, good], /given twice/],
  ['data as a calibration', 1, ['compare', '--calibration', good], /not a calibration/],
  [
    'IQ records for a one-value calibration',
    1,
    ['decode', example('rabi'), '--calibration', at('calibration.json')],
    /expects one value/
  ],
  [
    'two calibrations for three qubits',
    1,
    [
      'decode',
      at('three.csv', 'O1,O2,O3\n1,2,3\n'),
      '--calibration',
      at('calibration.json'),
      '--calibration',
      at('calibration.json')
    ],
    /one for each of the 3/
  ],
  ['an output under a file', 1, ['fit', good, '-o', `${good}/out.json`], /Cannot write out.json/],
  ['no command', 2, [], /Usage/],
  ['no source', 2, ['compare'], /one source/],
  ['two sources', 2, [...gaussian, '--snr', '2', good], /one source/],
  ['an unknown option', 2, ['fit', good, '--colour'], /unknown option/],
  ['an unknown model', 2, ['fit', good, '--model', 'best'], /auto, gaussian/],
  ['r = 0', 2, [...gaussian, '--snr', '0'], /from 0.001 to 1000/],
  ['η above ½', 2, [...gaussian, '--snr', '2', '--eta', '0.6'], /from 0 to 0.5/],
  ['an absurd N', 2, [...gaussian, '--snr', '2', '--max-qubits', '1e9'], /from 1 to 500/],
  ['an absurd trial count', 2, [...gaussian, '--snr', '2', '--simulate', '1e15'], /whole number from 1 to/],
  ['an output that is the input', 2, ['fit', good, '-o', good], /would overwrite/]
])('%s exits with %i and a message', (_, status, args, message) => {
  const result = softshotProcess(args)
  expect(result).toMatchObject({ status, stdout: '', stderr: expect.stringMatching(message) })
  expect(result.stderr).not.toMatch(/Unexpected|\n\s+at .*:\d+/)
})

test('skipped rows are counted, located and carried into the result', () => {
  const { status, stdout, stderr } = softshot(
    'compare',
    at('gaps.csv', csv('O,state', shots.with(4, ['NaN', 0]))),
    '--json'
  )
  expect(status).toBe(0)
  expect(JSON.parse(stdout)).toMatchObject({
    shots: { skipped: 1 },
    warnings: expect.arrayContaining([expect.objectContaining({ code: 'skipped-rows' })])
  })
  expect(stderr).toContain('line 6')
})

test('inspect explains a file that needs an option, and names the option', () => {
  const { status, stdout } = softshot(
    'inspect',
    at(
      'bare.csv',
      csv(
        'O',
        shots.map(([value]) => [value])
      )
    )
  )
  expect(status).toBe(0)
  expect(stdout).toMatch(/Not usable yet.*Ways to read it.*--period 2/s)
})

test.runIf(canFillDisk)('an export that fails leaves the good file, and nothing else', () => {
  const report = at('report.html', 'a good report')
  const before = readdirSync(at())
  expect(softshotWithSpace(20, 'compare', good, '--report', report)).toMatchObject({
    status: 1,
    stderr: expect.stringContaining('Cannot write report.html')
  })
  expect(readFileSync(report, 'utf8')).toBe('a good report')
  expect(readdirSync(at())).toEqual(before)
})
