import { times } from '../../numerics/arrays'
import { uncertain, type Axis, type Figure, type Series } from '../../presentation/figure'
import { DECODER_NAMES } from '../../presentation/glossary'
import { present } from '../../presentation/sheet'
import { DECODERS, jointStates } from '../../values'
import type { Tomography } from './result'
import { paulisOfMixture } from './states'
import { parseTarget } from './target'

const MOST_EXPECTATIONS = 16

function matrixFigure({ soft: { density }, qubits }: Tomography, part: 'real' | 'imaginary'): Figure {
  const states = jointStates(qubits.length)
  const last = states.length - 1
  const fullAt = Math.ceil(10 * Math.max(...density.real.flat()) - 1e-9) / 10
  const cells = density[part].flatMap((row, i) => row.map((value, j) => ({ x: j, y: last - i, value })))
  const axis = (label: string, categories: string[]): Axis => ({
    label,
    categories,
    whole: true,
    min: -0.5,
    max: last + 0.5
  })
  const symbol = part === 'real' ? 'Re ρ' : 'Im ρ'
  const series = (sign: number): Series => ({
    label: `${symbol} = ${sign > 0 ? '+' : '−'}${fullAt}`,
    hue: sign > 0 ? 'minus' : 'plus',
    mark: 'cells',
    fullAt,
    points: cells.filter(({ value }) => (value < 0 ? -1 : 1) === sign)
  })
  return {
    id: `density-${part}`,
    title: `Density matrix, ${part} part`,
    caption: `The soft-decoded state of greatest likelihood. The colour fades linearly to nothing at 0.${last > 1 ? ' The first qubit is on the left.' : ''}`,
    x: axis('Column', states),
    y: axis('Row', states.toReversed()),
    series: [series(1), series(-1)]
  }
}

/** The target's Pauli expectations, in the order of a result's. */
export function targetExpectations({ settings: { target } }: Tomography): number[] | null {
  return target ? paulisOfMixture({ values: [1], vectors: [parseTarget(target)] }).slice(1) : null
}

function expectationsFigure(result: Tomography): Figure {
  const { expectations } = result.soft
  const ideal = targetExpectations(result)
  const size = (i: number): number => Math.max(Math.abs(expectations[i].value), Math.abs(ideal?.[i] ?? 0))
  const shown = times(expectations.length, Number)
    .sort((a, b) => size(b) - size(a))
    .slice(0, MOST_EXPECTATIONS)
    .sort((a, b) => a - b)
  const which =
    shown.length < expectations.length
      ? `The ${shown.length} largest of ${expectations.length}`
      : 'Those of the reconstructed state'
  return {
    id: 'expectations',
    title: 'Pauli expectations',
    caption: `${which}, with 95% intervals that include the calibration's uncertainty.`,
    x: {
      label: 'Pauli operator',
      whole: true,
      categories: shown.map((i) => expectations[i].pauli),
      min: -0.6,
      max: shown.length - 0.4
    },
    y: { label: 'Expectation', min: -1.08, max: 1.08 },
    series: present<Series>([
      ideal && {
        label: 'Target',
        hue: 'neutral',
        mark: 'bars',
        points: shown.map((i, x) => ({ x, y: ideal[i] }))
      },
      ...DECODERS.map((decoder, row): Series => ({
        label: DECODER_NAMES[decoder],
        hue: decoder,
        mark: 'points',
        nudge: (2 * row - 1) * 0.6,
        points: shown.map((i, x) => uncertain(x, result[decoder].expectations[i]))
      }))
    ])
  }
}

export function tomographyFigures(result: Tomography): Figure[] {
  return [matrixFigure(result, 'real'), matrixFigure(result, 'imaginary'), expectationsFigure(result)]
}
