import { spawn, spawnSync } from 'node:child_process'
import { once } from 'node:events'
import { chmodSync, existsSync, mkdirSync, readdirSync, readFileSync, statSync } from 'node:fs'
import { describe, expect, test } from 'vitest'
import { pathsOfQubits } from '../../../src-main/cli/qubit-paths'
import { connect } from '../../../src-main/project/connection'
import { CLI, scratchFolder, softshot, softshotJson } from '../../support/cli'
import { python, skipWithoutPython } from '../../support/python'
import { csv, gaussianShots } from '../../support/shots'

const at = scratchFolder()
const shots = gaussianShots(300)
const fit = ['fit', at('shots.csv', csv('O,state', shots)), '--model', 'gaussian']
const isWindows = process.platform === 'win32'
const textOf = (path) => readFileSync(path, 'utf8')

/** Each qubit's signal is shifted by ten more than the last one's. */
function fitChip(names, spoil = (name, signal) => signal) {
  const rows = names.flatMap((name, i) => shots.map(([O, state]) => [spoil(name, 10 * i + O), state, name]))
  return ['fit', at('chip.csv', csv('O,state,qubit', rows)), '--model', 'gaussian']
}

test('everything is saved though nobody reads what is printed', async () => {
  const [output, project] = [at('piped.json'), at('piped.softshot')]
  const child = spawn(process.execPath, [CLI, ...fit, '-o', output, '--project', project])
  child.stdout.destroy()
  child.stderr.destroy()
  expect(await once(child, 'exit')).toEqual([0, null])
  expect([existsSync(output), existsSync(`${project}-journal`)]).toEqual([true, false])
  const database = await connect(project)
  expect(database.prepare('SELECT kind FROM items').pluck().all()).toEqual(['dataset', 'calibration'])
  database.close()
})

test('a write-protected file is refused, before any other is written', () => {
  chmodSync(at('protected.csv', 'old'), 0o444)
  for (const args of [
    ['-o', at('first.json'), '--lookup', at('protected.csv')],
    ['--report', at('protected.csv')]
  ])
    expect(softshot(fit, args)).toMatchObject({ status: 1, stderr: expect.stringMatching(/write-protected/) })
  expect([textOf(at('protected.csv')), existsSync(at('first.json'))]).toEqual(['old', false])
})

test.skipIf(isWindows).each([0o600, 0o664])('a file that is replaced keeps its mode, %i', (mode) => {
  chmodSync(at('private.json', 'old'), mode)
  softshotJson(fit, '-o', at('private.json'))
  expect(textOf(at('private.json'))).toContain('threshold')
  expect(statSync(at('private.json')).mode & 0o777).toBe(mode)
})

test.skipIf(isWindows).each(['SIGINT', 'SIGTERM'])('%s during a write leaves only the old file', (signal) => {
  mkdirSync(at(signal))
  const output = at(`${signal}/fit.json`, 'old')
  // The signal comes when the part file is about to be flushed, which then never ends.
  const interrupting = `import fs from 'node:fs'
    import { syncBuiltinESMExports } from 'node:module'
    const { open } = fs.promises
    fs.promises.open = (path, ...rest) =>
      String(path).endsWith('-part') && fs.existsSync(path)
        ? new Promise(() => (setInterval(() => {}, 1e6), process.kill(process.pid, '${signal}')))
        : open(path, ...rest)
    syncBuiltinESMExports()`
  const preload = `--import=data:text/javascript,${encodeURIComponent(interrupting)}`
  expect(spawnSync(process.execPath, [preload, CLI, ...fit, '-o', output]).signal).toBe(signal)
  expect([readdirSync(at(signal)), textOf(output)]).toEqual([['fit.json'], 'old'])
})

test.each([
  ['a constant signal', 1],
  ['no readable shot', 'NaN']
])('the old file of a qubit that now has %s is named', (_, signal) => {
  const output = ['-o', at(`twice-${signal}.json`)]
  const broken = () => fitChip(['a', 'b', 'c'], (name, own) => (name === 'b' ? signal : own))
  const stale = () =>
    softshotJson(broken(), output).warnings.filter(({ message }) => /earlier run/.test(message))
  expect(stale()).toEqual([])
  softshotJson(fitChip(['a', 'b', 'c']), output)
  expect(stale()).toEqual([
    { code: 'unusable-qubit', message: expect.stringContaining(`twice-${signal}-b.json`) }
  ])
  expect(softshot(broken(), output).stderr).toMatch(/-b\.json is from an earlier run/)
})

test('qubits whose names come out alike get a file each, and a plain name keeps its own', () => {
  const parts = ["q1'", 'q1', 'q1-2', 'q1"', 'q:3', 'q/3'].map((qubit) => ({ qubit }))
  expect(pathsOfQubits('c.json', parts).map(({ path }) => path)).toEqual(
    ['q1-3', 'q1', 'q1-2', 'q1-4', 'q-3', 'q-3-2'].map((name) => `c-${name}.json`)
  )
  expect(softshot(fitChip(["q1'", 'q1']), '-o', at('alike.json')).stderr).toMatch(
    /alike-q1-2\.json for .*q1'/
  )
  expect(['q1', 'q1-2'].map((name) => JSON.parse(textOf(at(`alike-${name}.json`))).qubit)).toEqual([
    'q1',
    "q1'"
  ])
})

describe('in Python', () => {
  skipWithoutPython()

  test("one module holds a chip, and agrees with each qubit's own", () => {
    softshotJson(fitChip(['q1', "q1'"]), '--python', at('ro.py'))
    const program = `import importlib, json, ro
shots = [-3, 3, 7, 13]
own = [importlib.import_module(name) for name in ["ro-q1", "ro-q1-2"]]
results = lambda qubits: [[q.threshold(shots).tolist(), q.llr(shots).tolist(), q.__doc__.split()] for q in qubits]
print(json.dumps([list(ro.QUBITS), results(ro.QUBITS.values()), results(own)]))`
    const [names, joined, own] = JSON.parse(python(program, at()))
    expect([names, joined]).toEqual([['q1', "q1'"], own])
    expect(joined.map(([bits]) => bits.join(''))).toEqual(['0111', '0001'])
  })
})
