import { dot, sum } from '../numerics/arrays'
import type { Key } from '../shots/axes'
import { shotCount, type Group, type QubitGroups, type Sample } from '../shots/sample'

/** The mean signal along its main direction, against the swept value. */
export interface SweepCurve {
  name: string
  unit: string
  /** A line for each of the first qubits, or else for each of the first entries of the other axes. */
  series: { label: string; x: Key[]; y: number[] }[]
}

const MOST_SERIES = 6
const MOST_POINTS = 1000

function meanOf(sample: Sample): [number, number] {
  const mean = (values: Float64Array | null): number =>
    values ? (sample.weight ? dot(values, sample.weight) : sum(values)) / shotCount(sample) : 0
  return [mean(sample.x), mean(sample.y)]
}

/** The direction in the IQ plane along which the points' means spread most. */
function mainDirection(means: [number, number][]): [number, number] {
  const [x, y] = [0, 1].map((part) => {
    const centre = sum(means.map((mean) => mean[part])) / means.length
    return Float64Array.from(means, (mean) => mean[part] - centre)
  })
  const angle = Math.atan2(2 * dot(x, y), dot(x, x) - dot(y, y)) / 2
  return [Math.cos(angle), Math.sin(angle)]
}

function labelOf({ readout, second, sequence, basis }: Group): string {
  return [readout, second, sequence, basis].filter((key) => key !== undefined).join(', ')
}

export function sweepCurve(qubits: QubitGroups[], name: string, unit: string): SweepCurve {
  const series = qubits.slice(0, MOST_SERIES).flatMap(({ qubit, groups }) => {
    const labels = [...new Set(groups.map(labelOf))].slice(0, qubits.length > 1 ? 1 : MOST_SERIES)
    const lines = labels.map((label) => {
      const own = groups.filter((group) => labelOf(group) === label)
      return own.filter((_, point) => point % Math.ceil(own.length / MOST_POINTS) === 0)
    })
    const means = lines.map((line) => line.map(({ sample }) => meanOf(sample)))
    const [alongX, alongY] = mainDirection(means.flat())
    return lines.map((line, i) => ({
      label: [qubit, labels[i]].filter(Boolean).join(', '),
      x: line.map(({ key }) => key ?? ''),
      y: means[i].map(([x, y]) => alongX * x + alongY * y)
    }))
  })
  return { name, unit, series }
}
