import { dayOf } from '../../dates'
import {
  inPercent,
  uncertain,
  withUnit,
  type Axis,
  type Figure,
  type Series
} from '../../presentation/figure'
import { present } from '../../presentation/sheet'
import { exactly, type Interval } from '../../values'
import type { History, QubitHistory, Step } from './result'

/** More qubits could not be told apart by colour. */
const MOST_COLOURED = 6

/** Against time where every run has a date of its own, and else against the runs' order. */
export function timeAxis(runs: History['runs']): { x: Axis; places: number[] } {
  const days = runs.map(({ date }) => dayOf(date ?? ''))
  if (runs.length < 2 || !days.every((day, i) => i === 0 || day > days[i - 1]))
    return {
      x: { label: 'Run', whole: true, categories: runs.map(({ name }) => name) },
      places: runs.map((_, i) => i)
    }
  const inHours = days[days.length - 1] - days[0] < 1
  const start = runs[0].date?.slice(0, 16).replace('T', ' ')
  return {
    x: { label: `${inHours ? 'Hours' : 'Days'} since ${start}` },
    places: days.map((day) => (day - days[0]) * (inHours ? 24 : 1))
  }
}

/** The direction in which + lies, without jumps of a whole turn, from that of the first run. */
function turnsOf(steps: Step[]): number[] {
  const directions = steps.map(({ angle, plusAbove }) => angle + (plusAbove ? 0 : Math.PI))
  let turn = 0
  return directions.map((direction, i) => {
    const change = direction - directions[Math.max(0, i - 1)]
    return (turn += Math.atan2(Math.sin(change), Math.cos(change)))
  })
}

export function historyFigures(
  { runs, qubits }: History,
  hasChanged: (qubit: QubitHistory) => boolean
): Figure[] {
  const { x, places } = timeAxis(runs)
  const coloured = (qubits.length > MOST_COLOURED ? qubits.filter(hasChanged) : qubits).slice(
    0,
    MOST_COLOURED
  )
  const rest = qubits.filter((qubit) => !coloured.includes(qubit))
  const figure = (
    id: string,
    text: Pick<Figure, 'title' | 'caption' | 'y'>,
    valuesOf: (qubit: QubitHistory) => (Interval | null)[]
  ): Figure | null => {
    const pointsOf = (qubit: QubitHistory, only: (step: Step) => boolean = () => true): Series['points'] =>
      valuesOf(qubit).flatMap((value, i) =>
        value && only(qubit.steps[i]) ? uncertain(places[qubit.steps[i].run], value) : []
      )
    const bare = (points: Series['points']): Series['points'] => points.map(({ x, y }) => ({ x, y }))
    const all: Series[] = [
      ...rest.map((qubit, i): Series => ({
        label: coloured.length > 0 ? 'Other qubits' : 'Qubits',
        hue: 'neutral',
        mark: pointsOf(qubit).length > 1 ? 'faint-line' : 'points',
        unlisted: i > 0,
        points: bare(pointsOf(qubit))
      })),
      ...coloured.map((qubit, variant): Series => ({
        label: qubit.qubit ?? 'The qubit',
        hue: 'other',
        variant,
        mark: 'line-points',
        points: pointsOf(qubit)
      })),
      {
        label: 'Changed',
        hue: 'neutral',
        mark: 'rings',
        points: bare(qubits.flatMap((qubit) => pointsOf(qubit, ({ changed }) => changed)))
      }
    ]
    const series = all.filter(({ points }) => points.length > 0)
    return series.length > 0 ? { id: `${id}-over-time`, ...text, x, series } : null
  }
  const units = new Set(qubits.map(({ unit }) => unit))
  return present([
    figure(
      'previous-cut',
      {
        title: 'Error with the previous cut',
        caption: 'Each run, read with the angle and threshold of the run before, with 95% intervals.',
        y: { label: 'Single-shot error (%)', min: 0 }
      },
      ({ steps }) => steps.map(({ errorWithPreviousCut: error }) => error && inPercent(error))
    ),
    figure(
      'error',
      {
        title: 'Error with its own cut',
        caption: 'On held-out shots, with 95% intervals.',
        y: { label: 'Single-shot error (%)', min: 0 }
      },
      ({ steps }) => steps.map(({ error }) => inPercent(error))
    ),
    figure(
      'angle',
      {
        title: 'Angle of the cut',
        caption: 'Its turn since the first run, from I toward Q.',
        y: { label: 'Turn (rad)' }
      },
      ({ steps, hasAngle }) => (hasAngle ? turnsOf(steps).map(exactly) : [])
    ),
    figure(
      'snr',
      {
        title: 'Signal-to-noise ratio',
        caption: 'From the physical model of each run, with 95% intervals.',
        y: { label: 'Signal-to-noise ratio r', min: 0 }
      },
      ({ steps }) => steps.map(({ snr }) => snr)
    ),
    units.size === 1 &&
      figure(
        'threshold',
        {
          title: 'Threshold',
          caption: "Along each run's own angle.",
          y: { label: withUnit('Threshold', qubits[0].unit) }
        },
        ({ steps }) => steps.map(({ threshold }) => exactly(threshold))
      )
  ])
}
