import { spawnSync } from 'node:child_process'
import { readFileSync } from 'node:fs'
import { expect, test } from 'vitest'
import { CLI, example, scratchFolder, softshot, softshotJson } from '../../support/cli'
import { csv, gaussianShots } from '../../support/shots'

const at = scratchFolder()
const shots = gaussianShots(1000)
const alternating = () =>
  at(
    "it's mixed.csv",
    csv(
      'O',
      shots.map(([value]) => [value])
    )
  )
const messagesOf = ({ warnings }, code) =>
  warnings.filter((each) => each.code === code).map(({ message }) => message)

test('every reading that inspect lists is a whole list of arguments for fit', () => {
  const { readings, problem } = softshotJson('inspect', alternating())
  expect(problem.isQuestion).toBe(true)
  expect(readings.map(({ description }) => description)).toEqual(
    [/alternate between − and \+/, /higher peak/, /lower peak/].map((text) => expect.stringMatching(text))
  )
  const [byPeriod, ...mixed] = readings.map((reading) => softshotJson('fit', reading.arguments))
  expect(byPeriod.shots).toMatchObject({ minus: 1000, plus: 1000 })
  expect(mixed.map(({ plusAbove }) => plusAbove)).toEqual([true, false])
})

test('a refusal lists commands that a shell can run, with the other options kept', () => {
  const { status, stderr } = softshot('fit', '--seed=3', alternating(), '-o', at('picked.json'))
  const [command] = stderr.match(/(?<=^ +softshot ).*/m)
  expect(status).toBe(1)
  expect(spawnSync(`"${process.execPath}" "${CLI}" ${command}`, { shell: true }).status).toBe(0)
  expect(readFileSync(at('picked.json'), 'utf8')).toMatch(/"seed": ?3/)
})

test.skipIf(process.platform !== 'linux')('on a terminal, a number picks the reading', () => {
  const file = at('plain.csv', readFileSync(alternating()))
  const { stdout, status } = spawnSync(
    'script',
    ['-qec', `"${process.execPath}" "${CLI}" fit "${file}"`, '/dev/null'],
    {
      input: '1\n',
      encoding: 'utf8'
    }
  )
  expect([status, stdout]).toEqual([0, expect.stringMatching(/Which reading.*1,000 \/ 1,000/s)])
})

test('one bad qubit never stops the others', () => {
  const rows = [1, 2, 3].flatMap((qubit) =>
    gaussianShots(500, qubit).map(([value, state]) => [qubit, qubit === 2 ? 0 : value, state])
  )
  const { qubits } = softshotJson('compare', at('dead.csv', csv('qubit,O,state', rows)))
  expect(qubits.map(({ qubit, problem, verdict }) => [qubit, problem, typeof verdict])).toEqual([
    ['1', undefined, 'string'],
    ['2', expect.stringMatching(/same value/), 'undefined'],
    ['3', undefined, 'string']
  ])
})

test('a swept setting gives a point for each value', () => {
  const rows = [0.5, 1].flatMap((gain, seed) =>
    gaussianShots(1000, seed).map(([value, state]) => [gain, value + 4 * (gain - 1) * state, state])
  )
  const { points } = softshotJson('fit', at('sweep.csv', csv('gain,O,state', rows)), '--by', 'gain')
  expect(points.map(({ key, error }) => [key, error.mean.value])).toEqual([
    [0.5, expect.closeTo(0.159, 1.3)],
    [1, expect.closeTo(0.023, 1.7)]
  ])
})

test('a doubt opens the verdict, and every result that the calibration is applied to', () => {
  const unfilled = at(
    'unfilled.csv',
    csv(
      'O,state',
      shots.map(([value, state], i) => [i < 1500 ? value : 0, state])
    )
  )
  expect(softshotJson('compare', unfilled).verdict).toMatch(/^In doubt: 500 identical shots are exactly 0/)
  softshotJson('fit', unfilled, '-o', at('doubted.json'))
  const clean = at('clean.csv', csv('O,state', shots))
  for (const command of ['estimate', 'decode']) {
    const { stdout, stderr } = softshot(
      command,
      clean,
      '--calibration',
      at('doubted.json'),
      '-o',
      at(`${command}.csv`)
    )
    expect(stdout).toMatch(/^In doubt: In the calibration: 500 identical/)
    expect(stderr).toMatch(/Warning: In the calibration: 500 identical/)
  }
  expect(softshotJson('compare', unfilled, '--ignore', '0').verdict).toMatch(/^To reach/)
})

test('an option with no effect is warned about if it is of the first release, and else refused', () => {
  const file = at('labelled.csv', csv('O,state', shots))
  expect(
    messagesOf(
      softshotJson('fit', file, '--plus-peak', 'low', '--bins', 'edges', '--content', 'shots'),
      'idle-option'
    )
  ).toEqual(
    [/^--plus-peak has no effect/, /^--bins has no effect/].map((text) => expect.stringMatching(text))
  )
  expect(
    messagesOf(softshotJson('compare', '--readout', 'gaussian', '--snr', '2', '--by', 'x'), 'idle-option')
  ).toHaveLength(1)
  expect(softshot('fit', file, '--state', 'state', '--runs', '2')).toMatchObject({
    status: 2,
    stderr: expect.stringMatching(/--runs has no effect/)
  })
  expect(softshot('fit', file, '--polar', 'deg').stderr).toMatch(/Magnitude and phase are two columns/)
})

test('a mapping saved by the first release keeps its meaning', () => {
  const json = (...options) => softshotJson('inspect', example('transmon'), ...options)
  const saved = json('--mapping', 'test/fixtures/mapping-v1.json')
  expect(saved.mapping).toMatchObject({
    signal: [['Q']],
    stateValues: { minus: ['1'], plus: ['0'] },
    where: ['I<1']
  })
  expect(saved.counts).toEqual(json('--signal', 'Q', '--minus-value', '1', '--where', 'I<1').counts)
})
