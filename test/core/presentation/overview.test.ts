import { expect, test } from 'vitest'
import { overviewSheet } from '../../../src-core/analyses/calibrate/overview'
import { DEFAULT_COMPARE } from '../../../src-core/analyses/compare/settings'
import type { Item } from '../../../src-core/items'

function headlineOf(calibrated: number[], compared: number[]): string {
  const share = { value: 0.1, low: 0.05, high: 0.15 }
  const calibration = {
    error: { mean: share },
    signal: { names: ['O'], unit: '' },
    threshold: { angle: 0, value: 0, plusAbove: true },
    ranking: [],
    warnings: []
  }
  const comparison = {
    settings: DEFAULT_COMPARE,
    qubitsNeeded: { soft: 3, bestCut: 4, thresholded: 5 },
    shotSaving: share,
    chernoffRatio: { value: 1.5, low: 1.4, high: 1.6 },
    warnings: []
  }
  const items = [
    ...calibrated.map((id) => ({
      id,
      kind: 'calibration',
      qubit: `q${id}`,
      inputs: [0],
      value: calibration
    })),
    ...compared.map((id) => ({
      id: 10 + id,
      kind: 'comparison',
      qubit: `q${id}`,
      inputs: [id],
      value: comparison
    }))
  ]
  return overviewSheet(items as unknown as Item[]).headline
}

test("a chip's verdict speaks only for the qubits that were compared", () => {
  expect(headlineOf([1, 2, 3], [1, 2, 3])).toContain('shortens the code on all of them')
  expect(headlineOf([1, 2, 3], [1, 2])).toContain('shortens the code on all of the 2 compared')
})
