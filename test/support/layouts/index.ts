import { mkdirSync } from 'node:fs'
import { join } from 'node:path'
import { arrays } from './arrays'
import { Dice } from './dice'
import { histogram } from './histograms'
import { stream } from './streams'
import { bitStrings, table } from './tables'

const LAYOUTS = { table, arrays, stream, histogram, bitStrings }
const SHARES = { table: 8, arrays: 7, stream: 2, histogram: 2, bitStrings: 1 }
const FAMILIES = Object.entries(SHARES).flatMap(([name, share]) => Array<string>(share).fill(name))

/** Writes the data set of a seed into a folder of its own. */
export function generate(seed: number, parent: string) {
  const dice = new Dice(seed)
  const family = dice.pick(FAMILIES)
  const { files, write, truth } = LAYOUTS[family](dice)
  const folder = join(parent, `set${seed}`)
  mkdirSync(folder, { recursive: true })
  // In the order of a shell's wildcard.
  const paths = files.map(({ name }) => join(folder, name)).sort()
  for (const { name, entries } of files) write(join(folder, name), entries)
  const contents = files[0].entries.slice(0, 12).map(({ name, shape }) => `${name}(${shape})`)
  const description = `${seed} ${family} ${dice.traits.join(' ')}: ${files[0].name} holds ${contents.join(' ')}`
  return { family, folder, paths, truth, description }
}

export type Generated = ReturnType<typeof generate>
