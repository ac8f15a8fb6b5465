import { simulator } from '../../codes/forecast'
import { measuredDecoder } from '../../codes/measured'
import { ShotDecoder } from '../../codes/shot-decoder'
import { Counter, type ShotRows, type Tally } from '../../codes/tally'
import { takeFrom, type WorkQueue } from '../../jobs/work-queue'
import type { ReportProgress } from '../../values'
import type { Prepared } from './preparing'

export { prepareRun } from './preparing'

interface Blocks extends Pick<Prepared, 'experiment' | 'shots'> {
  isCorrelated: boolean
  rows: ShotRows | null
  blocks: WorkQueue
  shotsInBlock: number
  label: string
}

/** Decodes the blocks of shots that fall to this thread. */
export async function decodeBlocks(input: Blocks, report: ReportProgress): Promise<Tally> {
  const { experiment, shots, blocks, shotsInBlock } = input
  const decoder = new ShotDecoder(experiment, input.isCorrelated)
  const counter = new Counter(experiment.circuit, input.rows)
  const decode =
    shots.kind === 'simulation'
      ? simulator(experiment, shots, decoder, counter)
      : measuredDecoder(experiment, shots, decoder, counter)
  for (const block of takeFrom(blocks)) {
    await report(block / blocks.count, input.label)
    decode(block * shotsInBlock, Math.min(shots.shots, (block + 1) * shotsInBlock))
  }
  return counter.tally
}
