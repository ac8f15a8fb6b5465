import { mkdirSync } from 'node:fs'
import { join } from 'node:path'
import { arrays } from './arrays'
import { Dice } from './dice'
import { histogram } from './histograms'
import type { Layout } from './layout'
import { drawProtocol, PLAIN } from './protocol'
import { stream } from './streams'
import { bitStrings, table } from './tables'

const LAYOUTS = { table, arrays, stream, histogram, bitStrings }
const SHARES = { table: 8, arrays: 7, stream: 2, histogram: 2, bitStrings: 1 }

/** Writes the data set of a seed into a folder of its own. Only tables and arrays hold more than a calibration. */
export function generate(seed: number, parent: string, isPlain = false) {
  const [dice, further] = [new Dice(seed), new Dice(seed + 2 ** 30)]
  const family = dice.weighted(SHARES)
  const protocol = isPlain || !['table', 'arrays'].includes(family) ? PLAIN : drawProtocol(further)
  const { files, write, ...known }: Layout = LAYOUTS[family](dice, protocol)
  const folder = join(parent, `set${seed}`)
  mkdirSync(folder, { recursive: true })
  // In the order of a shell's wildcard.
  const sorted = files.toSorted((a, b) => (a.name < b.name ? -1 : 1))
  const paths = sorted.map(({ name }) => join(folder, name))
  for (const { name, entries } of files) write(join(folder, name), entries)
  const fileStates = sorted.map(({ state }) => (['minus', 'plus'] as const)[state])
  const roles = { ...known.roles, ...(fileStates[0] && { labels: 'files' as const, fileStates }) }
  const contents = files[0].entries.slice(0, 12).map(({ name, shape }) => `${name}(${shape})`)
  const sizes = Object.entries(protocol.sizes).map(([dimension, size]) => `${dimension}:${size}`)
  const traits = [...sizes, ...dice.traits, ...further.traits].join(' ')
  const description = `${seed} ${protocol.name} ${family} ${traits}: ${files[0].name} holds ${contents.join(' ')}`
  return { ...known, roles, family, protocol: protocol.name, folder, paths, description }
}

export type Generated = ReturnType<typeof generate>
