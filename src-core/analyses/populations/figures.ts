import { ROLES } from '../../importing/mapping'
import { sum, times } from '../../numerics/arrays'
import { uncertain, type Figure, type Series } from '../../presentation/figure'
import { DECODER_NAMES } from '../../presentation/glossary'
import { present } from '../../presentation/sheet'
import { sweepAxis, sweptName } from '../../presentation/sweep-axis'
import { DECODERS } from '../../values'
import { correlatorQuantity, populationQuantity, type Quantity } from './quantities'
import type { GroupPopulations, Populations } from './result'

const MOST_SIDE_BY_SIDE = 16
const MOST_ALONG_SWEEP = 6
const BARS = "with 95% intervals that include the calibration's uncertainty"

/** The places of the most populated states, in the states' order. */
export function leadingStates(groups: GroupPopulations[], most: number): number[] {
  const totals = groups[0].populations.map((_, i) =>
    sum(groups.map(({ populations }) => populations[i].soft.value))
  )
  return times(totals.length, Number)
    .sort((a, b) => totals[b] - totals[a])
    .slice(0, most)
    .sort((a, b) => a - b)
}

/** The places of the first correlators, and of the last, which by default is the parity of all qubits. */
export function leadingCorrelators([{ correlators = [] }]: GroupPopulations[], most: number): number[] {
  const all = times(correlators.length, Number)
  return all.length <= most ? all : [...all.slice(0, most - 1), all.length - 1]
}

function bothDecoders(quantities: Quantity[], x: number[]): Series[] {
  return DECODERS.map((decoder, row) => ({
    label: DECODER_NAMES[decoder],
    hue: decoder,
    mark: 'points',
    nudge: (2 * row - 1) * (quantities.length > 24 ? 0.4 : 0.8),
    points: quantities.map((quantity, i) => uncertain(x[i], quantity[decoder]))
  }))
}

function atOnePoint({ groups, qubits, convention }: Populations): Figure[] {
  const [{ populations, correlators = [] }] = groups
  const states = leadingStates(groups, MOST_SIDE_BY_SIDE).map((i) => populations[i])
  const products = leadingCorrelators(groups, MOST_SIDE_BY_SIDE).map((i) =>
    correlatorQuantity(correlators[i])
  )
  return present<Figure>([
    states.length > 0 && {
      id: 'populations',
      title: 'Populations',
      caption: `${states.length < populations.length ? `The ${states.length} largest populations` : 'The populations'}, ${BARS}.`,
      x: {
        label: qubits ? 'State, first qubit on the left' : 'Level',
        whole: true,
        categories: states.map(({ state }) => state)
      },
      y: { label: 'Population' },
      series: bothDecoders(states.map(populationQuantity), times(states.length, Number))
    },
    products.length > 0 && {
      id: 'correlators',
      title: 'Correlators',
      caption: `Mean products of the qubits' ${convention}, ${BARS}.`,
      x: { label: 'Correlator', whole: true, categories: products.map(({ label }) => label) },
      y: { label: 'Mean product' },
      series: bothDecoders(products, times(products.length, Number))
    }
  ])
}

function alongSweep({ groups, qubits, by, unit }: Populations): Figure[] {
  const { axis, x } = sweepAxis(
    groups.map(({ key }) => key),
    sweptName(by),
    unit
  )
  const alone = (quantities: Quantity[]): Figure => ({
    id: quantities[0].code.toLowerCase().replace(/\W+/g, '').slice(0, 40),
    title: quantities[0].label,
    caption: `By both decoders, ${BARS}.`,
    x: axis,
    y: { label: quantities[0].label },
    series: bothDecoders(quantities, x)
  })
  const states = leadingStates(groups, MOST_ALONG_SWEEP)
  const ofState = (i: number): Quantity[] =>
    groups.map(({ populations }) => populationQuantity(populations[i]))
  const together: Figure = {
    id: 'populations',
    title: 'Populations',
    caption: `${states.length < groups[0].populations.length ? `The ${states.length} largest populations` : 'The populations'}, soft-decoded, with 95% bands.`,
    x: axis,
    y: { label: 'Population', min: -0.03, max: 1.03 },
    series: states.map((state, variant) => ({
      label: ofState(state)[0].label,
      ...(qubits ? { hue: 'other', variant } : { hue: ROLES[state] }),
      mark: 'line-points',
      points: ofState(state).map(({ soft }, i) => uncertain(x[i], soft))
    }))
  }
  if (!qubits) return [together, ...states.toReversed().map((state) => alone(ofState(state)))]
  const products = leadingCorrelators(groups, MOST_ALONG_SWEEP - 1).map((i) =>
    alone(groups.map(({ correlators = [] }) => correlatorQuantity(correlators[i])))
  )
  return [...products.slice(-1), ...(states.length > 0 ? [together] : []), ...products.slice(0, -1)]
}

export function populationFigures(run: Populations): Figure[] {
  return run.groups.length === 1 ? atOnePoint(run) : alongSweep(run)
}
