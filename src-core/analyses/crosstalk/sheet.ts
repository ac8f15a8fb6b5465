import type { Presentation } from '../analysis'
import type { Crosstalk, Influence } from './result'
import { CROSSTALK, MATERIAL } from './warnings'
import { hasWarning } from '../../calibration/calibration'
import { withDoubts } from '../../doubts'
import {
  formatCount,
  formatFixed,
  formatInterval,
  formatNumber,
  formatPercent,
  formatPercentInterval
} from '../../numbers'
import { STATE_SIGN, STATES } from '../../values'
import { atY, inPercent, uncertain, type Figure } from '../../presentation/figure'
import { INTERVAL_NOTE, LABEL_NAMES } from '../../presentation/glossary'
import { details, fact, present, type Sheet, type Table } from '../../presentation/sheet'

const MOST_DRAWN = 12
const MOST_LISTED = 60
const MOST_WITH_INTERVALS = 4
const SHIFT_HELP =
  "How far the qubit's peak moves when its neighbour is in + and not in −, over the distance between its own states."

const pairOf = ({ qubit, neighbour }: Influence): string => `${neighbour} → ${qubit}`
const largestFirst = (influences: Influence[]): Influence[] =>
  influences.toSorted((a, b) => Math.abs(b.along.value) - Math.abs(a.along.value))

function shiftFigure({ influences }: Crosstalk): Figure {
  const pairs = [...new Set(largestFirst(influences).map(pairOf))].slice(0, MOST_DRAWN)
  return {
    id: 'crosstalk',
    title: 'Shift by a neighbour',
    caption: `${SHIFT_HELP} Positive is towards +. Bars are 95% intervals.`,
    x: { label: 'Neighbour → qubit', whole: true, categories: pairs },
    y: { label: "Shift (% of the states' distance)" },
    series: STATES.map((state, row) => ({
      label: LABEL_NAMES[state],
      hue: state,
      mark: 'points',
      nudge: 2 * row - 1,
      points: influences
        .filter((each) => each.state === state && pairs.includes(pairOf(each)))
        .map((each) => uncertain(pairs.indexOf(pairOf(each)), inPercent(each.along)))
    })),
    guides: [atY(0)]
  }
}

function matrixTable({ matrix, qubits }: Crosstalk): Table | null {
  if (!matrix) return null
  const hasRoom = matrix.states.length <= MOST_WITH_INTERVALS
  return {
    title: 'Joint assignment matrix',
    columns: [
      { label: 'Prepared', isText: true },
      ...matrix.states.map((state) => ({ label: `Read ${state}` }))
    ],
    rows: matrix.rows.map(({ prepared, assigned }) => [
      prepared,
      ...assigned.map((share) =>
        hasRoom ? formatPercentInterval(share) : `${formatFixed(100 * share.value, 1)}%`
      )
    ]),
    note: `Held-out shots, each qubit by its own threshold. The digits stand for ${qubits.join(', ')}, from the left.`
  }
}

function influenceTable({ influences }: Crosstalk): Table {
  const isPlane = influences.some(({ across }) => across)
  return {
    title: influences.length > MOST_LISTED ? `The ${MOST_LISTED} largest shifts` : 'Shifts',
    columns: present([
      { label: 'Neighbour → qubit', isText: true },
      { label: 'Qubit in', isText: true },
      { label: 'Shift', help: SHIFT_HELP },
      isPlane && {
        label: 'Shift at right angles',
        help: 'The same, at right angles to the line between the states.'
      },
      {
        label: 'Change in P(+)',
        help: 'What the neighbour does to the corrected P(+), through the readout or the preparation.'
      }
    ]),
    rows: largestFirst(influences)
      .slice(0, MOST_LISTED)
      .map((each) =>
        present([
          pairOf(each),
          STATE_SIGN[each.state],
          formatPercentInterval(each.along),
          isPlane && (each.across ? formatPercentInterval(each.across) : '—'),
          formatInterval(each.bias)
        ])
      ),
    note: INTERVAL_NOTE
  }
}

function sharedTable({ sharedErrors }: Crosstalk): Table {
  return {
    title: 'Correlated errors',
    columns: [
      { label: 'Qubits', isText: true },
      { label: 'Prepared', isText: true },
      {
        label: 'Change in ⟨ZZ⟩',
        help: 'What errors that strike both qubits in one shot add to their corrected correlator.'
      }
    ],
    rows: sharedErrors
      .toSorted((a, b) => Math.abs(b.bias.value) - Math.abs(a.bias.value))
      .slice(0, MOST_LISTED)
      .map(({ qubits, prepared, bias }) => [qubits.join(', '), prepared, formatInterval(bias)])
  }
}

export function crosstalkSheet(crosstalk: Crosstalk): Sheet {
  const { influences, warnings, shots } = crosstalk
  const bound = influences.reduce((most, { along }) => Math.max(most, -along.low, along.high), 0)
  const shift = `${formatPercent(bound, 2)} of its states' distance`
  const bias = influences.reduce((most, each) => Math.max(most, -each.bias.low, each.bias.high), 0)
  const verdict = hasWarning(crosstalk, CROSSTALK)
    ? `The readouts depend on each other, and joint estimates assume that they do not. A neighbour shifts a signal by up to ${shift}.`
    : bound > 2 * MATERIAL.shift
      ? `No dependence between the readouts is significant, but these shots allow a neighbour to shift a signal by ${shift}. Take more to rule that out.`
      : `Any dependence between the readouts is small: a neighbour shifts a signal by at most ${shift}, and its P(+) by at most ${formatNumber(bias, 2)}.`
  return {
    headline: withDoubts(verdict, warnings),
    warnings,
    facts: [
      fact('Joint shots', formatCount(shots), 'Shots are paired by their number, or else by their order.')
    ],
    figures: [shiftFigure(crosstalk)],
    tables: present([matrixTable(crosstalk)]),
    details: details('Each pair of qubits', { tables: [influenceTable(crosstalk), sharedTable(crosstalk)] }, [
      CROSSTALK
    ])
  }
}

export const presentation: Presentation<Crosstalk> = {
  sheet: ({ value }) => crosstalkSheet(value),
  glance: (crosstalk) => ({ figure: hasWarning(crosstalk, CROSSTALK) ? 'found' : 'none found' }),
  methods: () => [],
  summarised: ({ value }, json) => ({ json: { ...json, crosstalk: value } })
}
