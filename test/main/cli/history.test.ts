import { mkdirSync, readFileSync } from 'node:fs'
import { beforeAll, expect, test } from 'vitest'
import { STATES } from '../../../src-core/values'
import { runShots } from '../../support/chip-runs'
import { scratchFolder, softshot, softshotJson } from '../../support/cli'
import { csv } from '../../support/shots'

const at = scratchFolder()
const DAYS = ['2026-03-01', '2026-03-04']
const shots = DAYS.map((day) => at(`${day}/raw.csv`))
const chips = ['first.json', 'second.json'].map((name) => at(name))
const causesOf = ({ qubits }) => qubits.map(({ steps }) => steps[1].changes.map(({ cause }) => cause))

beforeAll(() => {
  for (const [day, name] of DAYS.entries()) {
    const rows = [0, 0.4 * day].flatMap((angle, qubit) => {
      const samples = runShots({ angle, shots: 800 }, 10 * day + qubit)
      return STATES.flatMap((state, bit) =>
        Array.from(samples[state].x, (x, i) => [`q${qubit + 1}`, x, samples[state].y[i], bit])
      )
    })
    mkdirSync(at(name))
    at(`${name}/raw.csv`, csv('qubit,I,Q,state', rows))
    softshotJson('fit', shots[day], '--chip', chips[day])
  }
})

test('shots and their chip files give the same history, in the order of their dates', () => {
  const [counted, saved] = [[shots[1], chips[0]], chips.toReversed()].map((files) =>
    softshotJson('history', files)
  )
  for (const history of [counted, saved]) {
    expect(history.runs.map(({ date }) => date)).toEqual(DAYS)
    expect(causesOf(history)).toEqual([[], ['rotation']])
    expect(history.qubits.map(({ steps }) => steps[1].needsNewCut)).toEqual([false, true])
  }
  const [ofShots, ofChip] = [counted, saved].map(({ qubits }) => qubits[1].steps[1])
  expect([ofShots.isCounted, ofChip.isCounted]).toEqual([true, false])
  expect(ofChip.errorWithPreviousCut.value).toBeGreaterThan(ofShots.errorWithPreviousCut.low)
  expect(ofChip.errorWithPreviousCut.value).toBeLessThan(ofShots.errorWithPreviousCut.high)
})

test('runs that cannot be used are named, and the rest get results in the report and the project', () => {
  const bad = [
    at('missing.nc'),
    at('cut.json', readFileSync(chips[0], 'utf8').slice(0, 5000)),
    at('words.csv', 'no,numbers\nat,all\n')
  ]
  const saving = ['--report', at('report.html'), '--project', at('chip.softshot')]
  const history = softshotJson('history', chips[0], bad, chips[1], saving)
  expect(history.skipped.map(({ name }) => name)).toEqual(bad)
  expect(history.warnings.map(({ code }) => code)).toEqual(bad.map(() => 'skipped-run'))
  expect(causesOf(history)).toEqual([[], ['rotation']])
  expect(readFileSync(at('report.html'), 'utf8')).toContain('Update the cut of q2')
})

test('one run is no history', () => {
  const { status, stderr } = softshot('history', chips[0])
  expect(status).not.toBe(0)
  expect(stderr).toContain('at least two runs')
})
