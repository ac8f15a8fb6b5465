import {
  copyFileSync,
  existsSync,
  linkSync,
  mkdirSync,
  readdirSync,
  readFileSync,
  symlinkSync
} from 'node:fs'
import { relative } from 'node:path'
import { beforeAll, expect, test } from 'vitest'
import { scratchFolder, softshot, softshotJson } from '../../support/cli'
import { csv, gaussianShots } from '../../support/shots'

const at = scratchFolder()
const shots = gaussianShots(300)
const data = at('Shots.csv', csv('O,state', shots))
const [calibration, mapping] = [at('calibration.json'), at('mapping.json')]
const ignoresCase = existsSync(at('SHOTS.CSV'))
// On Windows only an administrator may make symbolic links.
const hasLinks = process.platform !== 'win32'

beforeAll(() => softshotJson('fit', data, '-o', calibration, '--save-mapping', mapping))

function expectRefused(kept, ...args) {
  const before = readFileSync(kept)
  expect(softshot(...args)).toMatchObject({ status: 2, stderr: expect.stringMatching(/would overwrite/) })
  expect(readFileSync(kept).equals(before)).toBe(true)
  expect(readdirSync(at()).filter((name) => name.endsWith('-part'))).toEqual([])
}

const linked = (link, target, name) => (link(target, at(name)), at(name))

test.for([
  ['a relative path', true, () => relative('.', data)],
  ['a hard link', true, () => linked(linkSync, data, 'hard.csv')],
  ['a symbolic link', hasLinks, () => linked(symlinkSync, data, 'soft.csv')],
  ['a linked folder', hasLinks, () => `${linked(symlinkSync, at(), 'folder')}/Shots.csv`],
  ['other capitals', ignoresCase, () => at('shots.csv')]
] as const)('the data is not replaced through %s', ([, applies, spell], { skip }) => {
  skip(!applies)
  const path = spell()
  expectRefused(data, 'decode', data, '--calibration', calibration, '-o', path)
  // This command has no check of its own.
  expectRefused(data, 'inspect', data, '--save-mapping', path)
})

test('nor is a calibration or a mapping that is read', () => {
  expectRefused(
    calibration,
    'estimate',
    data,
    '--calibration',
    calibration,
    '-o',
    linked(linkSync, calibration, 'c.csv')
  )
  expectRefused(mapping, 'fit', data, '--mapping', mapping, '-o', mapping)
})

test('nor a project, which another window may have open', () => {
  copyFileSync('test/fixtures/project-v1.softshot', at('work.softshot'))
  expectRefused(at('work.softshot'), 'fit', data, '--report', at('work.softshot'))
})

test('a file named after a qubit does not replace an input', () => {
  mkdirSync(at('qubits'))
  const byQubit = (...names) =>
    csv(
      'O,state,qubit',
      names.flatMap((name, i) => shots.map(([O, state]) => [(i + 1) * O + i, state, name]))
    )
  const input = at('qubits/table-a.csv', byQubit('a', 'b'))
  expectRefused(input, 'fit', input, '--lookup', at('qubits/table.csv'))
})

test('an earlier output is replaced', () => {
  expect(softshot('inspect', data, '--save-mapping', at('old.json', 'old')).status).toBe(0)
  expect(JSON.parse(readFileSync(at('old.json'), 'utf8')).signal).toEqual([['O']])
})
