import { existsSync, readFileSync } from 'node:fs'
import { describe, expect, test } from 'vitest'
import { times } from '../../../src-core/numerics/arrays'
import { Random } from '../../../src-core/numerics/random'
import { example, scratchFolder, softshot, softshotJson } from '../../support/cli'
import { python, skipWithoutPython } from '../../support/python'
import { csv } from '../../support/shots'
import { npy } from '../../support/trace-files'
import { drawTraces, transmonCase } from '../../support/traces'

const at = scratchFolder()
const read = (name) => JSON.parse(readFileSync(at(name), 'utf8'))
const hardware = (system, name) => ['--hardware', system, '--hardware-file', at(name)]

test('a chip goes into one file by name, from its shots or from its chip file', () => {
  const random = new Random(3)
  const rows = Object.entries({ q4: 0.8, q7: -2.2 }).flatMap(([qubit, angle]) =>
    times(2000, (shot) => {
      const along = 4 * (shot % 2)
      const [i, q] = [Math.cos(angle), Math.sin(angle)].map((part) => 5 + along * part + random.normal())
      return [qubit, shot % 2, i, q]
    })
  )
  const data = at('chip.csv', csv('qubit,state,I,Q', rows))
  softshotJson('fit', data, '--model', 'gaussian', '--chip', at('chip.json'), hardware('qibolab', 'a.json'))
  const { qubits, notes } = read('a.json')
  expect(qubits.map(({ qubit }) => qubit)).toEqual(['q4', 'q7'])
  expect(notes.at(-1)).toMatch(/not been run on an instrument/)
  const misread = rows.filter(([name, state, i, q]) => {
    const { iq_angle: angle, threshold } = qubits.find(({ qubit }) => qubit === name)
    return Number(i * Math.cos(angle) - q * Math.sin(angle) > threshold) !== state
  })
  expect(misread.length / rows.length).toBeLessThan(0.03)

  softshotJson('compare', '--calibration', at('chip.json'), '--max-qubits', 2, hardware('qibolab', 'b.json'))
  expect(read('b.json').qubits).toEqual(qubits)
})

test('the plain threshold file keeps its keys and its sign, and the command says which that is', () => {
  const files = ['--threshold-file', at('plain.json'), ...hardware('qibolab', 'one.json')]
  const { stderr } = softshot('fit', example('transmon'), '--model', 'gaussian', files)
  const plain = read('plain.json')
  expect(Object.keys(plain)).toEqual(['angle', 'value', 'plusAbove', 'signal', 'unit', 'rule'])
  expect(Math.sin(read('one.json').iq_angle)).toBeCloseTo(-Math.sin(plain.angle), 12)
  expect(stderr).toMatch(/I·cos \+ Q·sin.*opposite\s+sign/s)
})

test.each([
  [['--hardware', 'qm'], /--hardware and --hardware-file go together/],
  [['--hardware-file', 'none.json'], /go together/],
  [['--hardware', 'other'], /qm, qibolab, qblox, zurich, qick/]
])('%j is a usage error', (options, cause) => {
  const { status, stderr } = softshot('fit', example('transmon'), options)
  expect([status, stderr]).toEqual([2, expect.stringMatching(cause)])
})

test('a refusal leaves no file at all', () => {
  const { status, stderr } = softshot(
    'fit',
    example('ion'),
    '-o',
    at('ion.json'),
    hardware('qm', 'none.json')
  )
  expect([status, stderr]).toEqual([1, expect.stringMatching(/No file for Quantum Machines.*counts/)])
  expect([existsSync(at('ion.json')), existsSync(at('none.json'))]).toEqual([false, false])
})

describe('in Python', () => {
  skipWithoutPython()

  test("the plain table and qibolab's kernel load, and hold the weights", () => {
    const readout = transmonCase({ length: 16, linewidth: 2, shift: 1 })
    const states = [0, 1].map((state) => drawTraces(readout, 300, state, state).values)
    const sampleAt = ([state, shot, t]) => [0, 16].map((channel) => states[state][32 * shot + channel + t])
    const traces = [
      at('traces.npy', npy('c8', [2, 300, 16], sampleAt)),
      '--time-axis',
      2,
      '--sample-time',
      '20ns'
    ]
    const files = ['--weights', at('weights.npy'), '--weights-table', at('table.csv')]
    softshotJson('fit', traces, '--model', 'gaussian', files, hardware('qibolab', 'kernel.json'))
    const program = `
import base64, csv, io, json, numpy as np
weights = np.load("weights.npy")
np.testing.assert_array_equal(np.loadtxt("table.csv", delimiter=",")[:, 2:], weights)
with open("table.csv") as table, open("kernel.json") as file:
    rows, kernel = list(csv.DictReader(table)), json.load(file)["kernel"]
np.testing.assert_array_equal([float(row["weight_Q"]) for row in rows], weights[:, 1])
expected = np.repeat(np.trim_zeros(weights @ [1, 1j], "b"), 20)
np.testing.assert_allclose(np.load(io.BytesIO(base64.b64decode(kernel))), expected / abs(expected).max())
print(*rows[1], rows[1]["time (s)"], sep=";")`
    expect(python(program, at()).trim()).toBe('# sample;time (s);weight_I;weight_Q;2e-8')
  })
})
