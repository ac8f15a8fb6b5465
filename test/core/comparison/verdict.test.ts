import { expect, it } from 'vitest'
import { DEFAULT_COMPARE } from '../../../src-core/analyses/compare/settings'
import { verdictOf } from '../../../src-core/analyses/compare/verdict'

const interval = (value, low = value, high = value) => ({ value, low, high })

function verdict({
  soft = 4,
  thresholded = 7,
  ratio = interval(0.3, 0.2, 0.4),
  saving = interval(0.09, 0.06, 0.12),
  codes = [],
  basis = 'held-out'
}) {
  return verdictOf({
    settings: DEFAULT_COMPARE,
    basis,
    repetition: Array.from({ length: 9 }, (_, n) => ({
      qubits: n + 1,
      ratio,
      soft: interval(0.0013, 0.0003, 0.003),
      thresholded: interval(0.001, 0.0003, 0.003)
    })),
    qubitsNeeded: { soft, thresholded },
    shotSaving: saving,
    warnings: codes.map((code) => ({ code, message: '' }))
  })
}

it('states the qubits and the shots that soft decoding saves', () => {
  expect(verdict({})).toBe(
    'To reach an error of 10⁻³, soft decoding needs 4 qubits and thresholding needs 7. For ⟨σz⟩ soft decoding needs 9% fewer shots (95% interval 6–12%).'
  )
})

it.each([
  [{ soft: 1, thresholded: 1 }, 'both need 1 qubit.'],
  [{ soft: null, thresholded: null }, 'Neither decoder reaches an error of 10⁻³ with 500 qubits.'],
  [{ thresholded: null }, 'thresholding needs more than 500.'],
  [{ ratio: interval(0.8, 0.6, 1.1) }, 'but that difference is within the uncertainty.'],
  [{ soft: 8, ratio: interval(2, 1.5, 3) }, 'with this model, soft decoding is worse.'],
  [{ soft: 2, thresholded: 1, ratio: interval(1.3, 1.01, 2) }, 'within the uncertainty.'],
  [{ saving: interval(0.01, 0.009, 0.0112) }, '1.0% fewer shots (95% interval 0.9–1.1%).'],
  [{ saving: interval(0.0168, 0.0165, 0.0171) }, '1.68% fewer shots (95% interval 1.65–1.71%).'],
  [{ saving: interval(0.21), basis: 'exact' }, '21% fewer shots.'],
  [{ saving: interval(0.004, -0.01, 0.015) }, 'no significant share of shots (95% interval −1.0 to 1.5%).'],
  [{ saving: interval(1e-9, -1e-8, 1e-8) }, 'no significant share of shots.'],
  [{ saving: interval(-0.2, -0.3, -0.1) }, '20% more shots (95% interval 10–30%).'],
  [{ codes: ['too-few-shots-for-target'] }, 'extrapolated from too few shots.'],
  [{ basis: 'model' }, 'rests on the model']
])('words %j', (findings, words) => expect(verdict(findings)).toContain(words))

it.each(['indistinguishable', 'already-thresholded', 'no-overlap'])('quotes no saving under %s', (code) => {
  expect(verdict({ codes: [code] })).not.toMatch(/\d/)
})
