import { readdirSync, readFileSync } from 'node:fs'
import { expect, test } from 'vitest'
import { times } from '../../../src-core/numerics/arrays'
import { Random } from '../../../src-core/numerics/random'
import { scratchFolder, softshot, softshotJson } from '../../support/cli'
import { csv } from '../../support/shots'

const at = scratchFolder()
const IDEAL = ['compare', '--readout', 'gaussian', '--snr', 2]

function indexOf(folder) {
  const { results } = JSON.parse(readFileSync(at(`${folder}/figures.json`), 'utf8'))
  return { results, files: results.flatMap(({ figures }) => figures.map(({ file }) => file)) }
}

test('the folder has a file for each figure, and its index has the answer', () => {
  const { stdout } = softshot(IDEAL, '--figures', at('new/ideal'))
  const { results, files } = indexOf('new/ideal')
  expect(files.length).toBeGreaterThan(1)
  expect(readdirSync(at('new/ideal')).sort()).toEqual([...files, 'figures.json'].sort())
  for (const file of files) expect(readFileSync(at(`new/ideal/${file}`), 'latin1')).toMatch(/^\x89PNG/)
  expect(results.find(({ isFinding }) => isFinding).headline).toBe(stdout.split('\n')[0])
})

test("each qubit's figures have their own files, in the chosen format", () => {
  // Their names differ only in case, which some file systems ignore.
  const random = new Random(1)
  const rows = ['qa', 'qA'].flatMap((qubit) =>
    times(600, (i) => [qubit, 3 * (i % 2) + random.normal(), i % 2])
  )
  const fit = ['fit', at('chip.csv', csv('qubit,O,state', rows)), '--model', 'gaussian']
  softshotJson(fit, '--figures', at('chip'), '--figure-format', 'csv')
  const { results, files } = indexOf('chip')
  const ofQubits = results.filter(
    ({ heading, figures }) => /^Calibration/.test(heading) && figures.length > 0
  )
  expect(ofQubits).toHaveLength(2)
  expect(readdirSync(at('chip')).filter((name) => name.endsWith('.csv'))).toHaveLength(files.length)
})

test('a history of saved calibrations has only its own figures, and their comparison has an overview', () => {
  const chip = readFileSync('test/fixtures/chip-v1-simulated.json')
  const days = ['monday', 'tuesday'].map((day) => at(`${day}.json`, chip))
  const headingsOf = (folder, ...command) => {
    softshotJson(...command, '--figures', at(folder), '--figure-format', 'csv')
    return indexOf(folder).results.map(({ heading }) => heading.split(':')[0])
  }
  expect(headingsOf('history', 'history', days)).toEqual(['History'])
  expect(headingsOf('compared', 'compare', '--calibration', days[0])).toContain('All qubits')
})

test('a file in place of the folder, and a format without a folder, are refused', () => {
  const taken = softshot(IDEAL, '--figures', at('taken', 'kept'))
  expect([taken.status, readFileSync(at('taken'), 'utf8')]).toEqual([2, 'kept'])
  expect(taken.stderr).toContain('takes a folder')
  expect(softshot(IDEAL, '--figure-format', 'svg').stderr).toContain('needs --figures')
})
