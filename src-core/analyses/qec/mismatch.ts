import { mismatchWarnings } from '../../calibration/diagnostics/mismatch'
import { mismatchOf } from '../../calibration/diagnostics/profile'
import type { Experiment } from '../../codes/experiment'
import type { Measured } from '../../codes/measured'
import { formatPercent } from '../../numbers'
import { countAtOrBelow, quantiles } from '../../numerics/arrays'
import type { Channel } from '../../readout/channel'
import { shotsSample, type Sample } from '../../shots/sample'
import { perState, type Warning } from '../../values'

const MOST_OUTCOMES = 100_000
const LEVELS = [0.01, 0.05, 0.15, 0.25, 0.35, 0.45, 0.55, 0.65, 0.75, 0.85, 0.95, 0.99]
/** An exact readout stands in for a calibration of so many shots. */
const EXACT_SHOTS = 1e9

type Analog = Measured & { kind: 'records' }

/** The values of some measurements, in shots from all over the run. */
function sampleOf({ records: { x, y, width }, columns, shots }: Analog, measurements: number[]): Sample {
  const stride = Math.ceil((shots * measurements.length) / MOST_OUTCOMES)
  const present: number[] = []
  for (let shot = 0; shot < shots; shot += stride)
    for (const at of measurements) {
      const index = shot * width + columns[at]
      if (Number.isFinite(x[index] + (y?.[index] ?? 0))) present.push(index)
    }
  return shotsSample(
    present.map((index) => x[index]),
    y && present.map((index) => y[index])
  )
}

function idealMismatch(channel: Channel, { x }: Sample, name: string): Warning[] {
  const { signal } = channel.minus
  const pooled = Float64Array.from(signal, (_, i) => channel.minus.weight[i] + channel.plus.weight[i])
  // Each edge lies between two cells of the readout's grid.
  const edges = quantiles(Float64Array.from(signal), pooled, LEVELS).map((value) => {
    const above = countAtOrBelow(signal, value)
    return (signal[above - 1] + signal[above]) / 2
  })
  const inRegions = (values: ArrayLike<number>, weights?: number[]): number[] => {
    const totals = new Array<number>(edges.length + 1).fill(0)
    for (let i = 0; i < values.length; i++)
      totals[countAtOrBelow(edges, values[i])] += weights ? EXACT_SHOTS * weights[i] : 1
    return totals
  }
  const counts = perState((state) => inRegions(signal, channel[state].weight))
  const { pValue, misplaced } = mismatchOf(inRegions(x), { alongEdges: edges, acrossEdges: [], counts })
  if (!(pValue < 1e-4 && misplaced > 0.01)) return []
  const message = `The chosen readout does not describe ${name}: about ${formatPercent(misplaced, 2)} of the values lie where no mixture of its states puts them. Check the signal-to-noise ratio and the scale of the values, or give a calibration.`
  return [{ code: 'calibration-mismatch', message }]
}

/** Checks each qubit's values against its readout. */
export function mismatchesOf(
  { circuit, readouts, readoutOf }: Experiment,
  analog: Analog,
  name: string
): Warning[] {
  const { source } = analog
  return readouts.flatMap(({ channel }, place) => {
    if (source.kind !== 'calibration' && source.kind !== 'ideal') return []
    const own = [...readoutOf.keys()].filter((at) => readoutOf[at] === place)
    if (source.kind === 'ideal') return idealMismatch(channel, sampleOf(analog, own), name)
    const qubits = [...new Set(own.map((at) => circuit.qubitOf[at]))]
    const samples = qubits
      .map((qubit) =>
        sampleOf(
          analog,
          own.filter((at) => circuit.qubitOf[at] === qubit)
        )
      )
      .filter(({ x }) => x.length > 0)
    const subject = readouts.length > 1 ? `qubit ${qubits.join(', ')} in ${name}` : name
    return samples.length > 0 ? mismatchWarnings(source.calibrations[place], samples, subject) : []
  })
}
