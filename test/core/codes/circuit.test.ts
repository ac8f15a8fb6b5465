import { describe, expect, it } from 'vitest'
import { repetitionCode, surfaceCode } from '../../../src-core/codes/circuit/generate'
import { decomposed } from '../../../src-core/codes/decompose'
import { parseErrorModel, symptomText } from '../../../src-core/codes/error-model'
import { checkSweepBits, readResults, unpackShot } from '../../../src-core/codes/results'
import { compiledText } from '../../support/circuits'

const listed = ({ errors }) =>
  errors.map(
    ({ probability, parts }) => `${Number(probability.toFixed(9))} ${parts.map(symptomText).join(' ^ ')}`
  )

describe('circuits', () => {
  it.each([
    ['H 0\nT 0', /c.stim, line 2: “T” is not an instruction/],
    ['constructor 0', /line 1: “CONSTRUCTOR” is not/],
    ['H 0\nM 0\nDETECTOR rec[-1]', /line 3: detector D0 is not deterministic/],
    ['RX 0\nMX 0\nM 0\nOBSERVABLE_INCLUDE(2) rec[-1]', /line 4: observable L2 is not deterministic/],
    ['M 0\nREPEAT 2 {\nDETECTOR rec[-2]\nM 0\n}', /line 3: rec\[-2\] lies before the start/],
    ['M 0\nDETECTOR rec[-0]', /line 2: DETECTOR takes earlier measurements/],
    ['CX 0 1 2', /odd number of targets, 3/],
    ['CZ 1 1', /pairs qubit 1 with itself/],
    ['M 0\nCX 1 rec[-1]', /line 2: .* can only be the Z control/],
    ['H !0', /takes the numbers of qubits/],
    ['X_ERROR 0', /takes 1 probability in parentheses, and has 0/],
    ['X_ERROR(0x1) 0', /“0x1” is not a number/],
    ['M(1.5) 0', /between 0 and 1/],
    ['DEPOLARIZE1(0.8) 0', /fully at 3\/4/],
    ['MPP X0*Z0', /not Hermitian/],
    ['MPP X0*', /takes Pauli targets/],
    ['E(0.1) X0\nREPEAT 2 {\nELSE_CORRELATED_ERROR(0.1) X1\n}', /line 3: .* must directly follow/],
    ['HERALDED_ERASE(0.1) 0', /not supported/],
    ['REPEAT 0 {\n}', /at least 1/],
    ['H 0\nREPEAT 2 {\nH 0', /line 2: .* never closed/],
    ['}', /closes no REPEAT/],
    ['REPEAT 1000000000000 {\nH 0\n}', /line 1: .* 100,000 repetitions/],
    ['REPEAT 100000 {\nREPEAT 100000 {\nH 0\n}\n}', /line 1: .* 2,000,000 targets/],
    ['REPEAT 60000 {\nM 0 1\n}', /line 1: .* 100,000 measurements/],
    ['REPEAT 300 {\nM 0\nDETECTOR rec[-1]\n}', /line 3: one error flips this detector and at least 256/],
    ['M 0\nOBSERVABLE_INCLUDE(31) rec[-1]', /31 observables/]
  ])('refuses %j', (source, message) => {
    expect(() => compiledText(source)).toThrow(message)
  })

  it('reads tags, comments, any case, Windows line ends and large qubit numbers', () => {
    const circuit = compiledText(
      '\uFEFFx[a # b] 1000000 # flip\r\nrepeat[t] 2{ # twice\r\n\tmpp Z1000000 * z5\r\n} # end\r\nMZ 1000000'
    )
    expect(circuit).toMatchObject({
      qubits: 2,
      qubitOf: [-1, -1, 1000000],
      reference: Uint8Array.of(1, 1, 1)
    })
  })

  it('multiplies out products, and rotates about them', () => {
    const record = (source) => compiledText(source).reference.join('')
    expect(record('H 0\nCX 0 1\nMPP X0*X1*Z0*Z1 Y0*Y1 X0*X0\nMYY !0 !1')).toBe('0101')
    expect(record('RX 0 1 2\nSPP Z0 !Z1\nSPP_DAG Z2\nMY 0 1 2')).toBe('011')
  })

  it('tells a misread from a real flip, with a reset, without one and with feedback', () => {
    const effects = (measurement, lookbacks) => {
      const { misreads, flipsBefore } = compiledText(
        `MPAD 0 0\nREPEAT 4 {\n${measurement}\nDETECTOR ${lookbacks}\n}`
      )
      return [misreads[2], flipsBefore[2]].map(symptomText)
    }
    expect(effects('MR 0', 'rec[-1] rec[-2]')).toEqual(['D0 D1', 'D0 D1'])
    expect(effects('M 0', 'rec[-1] rec[-3]')).toEqual(['D0 D2', 'D0 D1'])
    expect(effects('M 0\nCX rec[-1] 0', 'rec[-1] rec[-2]')).toEqual(['D0 D2', 'D0 D1'])
  })

  it('takes out the circuit’s own misreading, and keeps its real flips', () => {
    const source = [
      'RX 3\nI 0 1 2 3\nX_ERROR(0.1) 1\nX_ERROR(0.2) 2 4 5\nZ_ERROR(0.3) 3\nI 5\nTICK\nM(0.01) 0 2\nM 1\nMX 3\nM 4 5',
      ...[6, 5, 4, 3, 2, 1].map((lookback) => `DETECTOR rec[-${lookback}]`)
    ].join('\n')
    const { model, readoutNoise } = compiledText(source, { readoutNoise: 'remove' })
    expect(listed(model)).toEqual(['0.2 D1', '0.2 D4', '0.2 D5'])
    expect(readoutNoise).toEqual({
      isRemoved: true,
      inMeasurements: { count: 2, mean: 0.01 },
      beforeMeasurements: { count: 2, mean: 0.2 },
      keptFlips: { count: 2, mean: 0.2 },
      rates: [0.01, 0.01, 0.1, 0.3, 0, 0]
    })
    expect(listed(compiledText(source).model).sort()).toEqual([
      '0.01 D0',
      '0.1 D2',
      '0.2 D4',
      '0.2 D5',
      '0.206 D1',
      '0.3 D3'
    ])
  })

  it.each([2, 3, 4])('generates codes of distance %i over any rounds', (distance) => {
    for (const rounds of [1, 2, 5])
      for (const [generate, data] of [
        [repetitionCode, distance],
        [surfaceCode, distance ** 2]
      ] as const) {
        const circuit = compiledText(generate({ distance, rounds, noise: 0.001 }), { decompose: true })
        expect(circuit).toMatchObject({ rounds, observables: 1, measurements: data + rounds * (data - 1) })
        expect(circuit.roundOf).toEqual(
          circuit.model.coordinates.map((each) => (rounds > 1 ? each.at(-1) : 0))
        )
      }
  })

  it('refuses to generate a code past the limits', () => {
    expect(() => surfaceCode({ distance: 1001, rounds: 1, noise: 0 })).toThrow(/2,004,001 qubits/)
    expect(() => repetitionCode({ distance: 3, rounds: 1e9, noise: 0 })).toThrow(
      /measurements, and the limit is 100,000/
    )
  })
})

describe('error models', () => {
  it('reads blocks, shifts and parts', () => {
    const model = parseErrorModel(
      'logical_observable L2\nrepeat 2 {\nerror[t](0.1) D1 D0 ^ D2 L0 D3 D3\ndetector(1, 0) D0\nshift_detectors(0, 1) 2\n}',
      'm.dem'
    )
    expect(listed(model)).toEqual(['0.1 D0 D1 ^ D2 L0', '0.1 D2 D3 ^ D4 L0'])
    expect(model).toMatchObject({ detectors: 5, observables: 3, coordinates: [[1, 0], [], [1, 1], [], []] })
  })

  it.each([
    ['H 0', /m.dem, line 1: “H” is not an instruction of a detector error model/],
    ['error(0.1) D0 ^', /“\^” cannot be a target/],
    ['error(2) D0', /between 0 and 1/],
    ['shift_detectors 99999999999\nerror(0.1) D0', /line 2: .* 100,000 detectors/]
  ])('refuses %j', (source, message) => {
    expect(() => parseErrorModel(source, 'm.dem')).toThrow(message)
  })

  it('splits an error only into known edges that flip the same observables', () => {
    const split = (last) =>
      listed(
        decomposed(
          parseErrorModel(
            `error(0.1) D0 D1\nerror(0.1) D2\nerror(0.1) D0 D2 L0\nerror(0.1) D1\nerror(0.2) ${last}`,
            'm.dem'
          ),
          'm.dem'
        )
      ).at(-1)
    expect(split('D0 D1 D2')).toBe('0.2 D0 D1 ^ D2')
    expect(split('D0 D1 D2 L0')).toBe('0.2 D0 D2 L0 ^ D1')
    expect(() => split('D0 D1 D3')).toThrow(/m.dem cannot be decoded by matching.*D0 D1 D3.*Colour codes/)
  })
})

describe('files of results', () => {
  const lines = (text, bits) => readResults(new TextEncoder().encode(text), '01', bits, 'r.01')

  it('reads the same shots from both formats', () => {
    const packed = readResults(Uint8Array.of(0b101, 1, 0b10, 0), 'b8', 9, 'r.b8')
    expect(unpackShot(packed, 0).join('')).toBe('101000001')
    for (const text of ['101000001\n010000000', '101000001\r\n010000000\r\n\r\n'])
      expect(lines(text, 9)).toEqual(packed)
  })

  it('gives the counts of what does not fit', () => {
    expect(() => readResults(new Uint8Array(5), 'b8', 9, 'r.b8')).toThrow(
      /9 measurements take 2 bytes a shot: its 5 bytes/
    )
    expect(() => readResults(Uint8Array.of(0, 0, 0, 2), 'b8', 9, 'r.b8')).toThrow(
      /shot 2 has bits set beyond/
    )
    expect(() => lines('101\n10\n', 3)).toThrow(
      /line 2: this shot has 2 bits, but the circuit has 3 measurements/
    )
    expect(() => lines('1,1\n', 3)).toThrow(/line 1: character 2/)
    expect(() => lines('', 3)).toThrow(/no shots/)
    expect(() => checkSweepBits({ shots: 2 }, lines('1', 1), 's.01')).toThrow(/of 1 shots, but there are 2/)
  })
})
