import { times } from '../numerics/arrays'
import { Random } from '../numerics/random'
import { spin, transmon, type Simulator } from './simulate'

const SHOTS = 4000

const READOUTS = {
  'spin-traces': () => spin({ length: 160, timeOut: 20, timeIn: 40, noise: 0.35, lowPass: 2, offsets: 0.08 }),
  'transmon-traces': () => transmon({ length: 60, linewidth: 1, shift: 0.5, lifetime: 300, noise: 0.9 })
} satisfies Record<string, () => Simulator>

export type TraceExample = keyof typeof READOUTS

export function isTraceExample(name: string): name is TraceExample {
  return name in READOUTS
}

/** A table with a row for each simulated trace. It is made when asked for, which keeps the package small. */
export function exampleTable(name: TraceExample): string {
  const readout = READOUTS[name]()
  const random = new Random(2014)
  const channels = readout.channels === 2 ? ['I', 'Q'] : ['O']
  const header = ['state', ...channels.flatMap((channel) => times(readout.length, (t) => `${channel}${t}`))]
  const rows = times(2 * SHOTS, (shot) => [
    shot % 2,
    ...readout.draw(shot % 2, random).map((value) => Math.round(1000 * value) / 1000)
  ])
  return [header, ...rows].map((row) => `${row.join()}\n`).join('')
}
