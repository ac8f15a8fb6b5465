// How often the importer reads generated files rightly: `npm run readings -- [COUNT] [FIRST_SEED] [--list]`.
import { mkdtempSync, rmSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import { generate } from '../support/layouts'
import { judge, VERDICTS } from '../support/layouts/judge'

const words = process.argv.slice(2)
const [count = 3000, firstSeed = 100_000] = words.filter((word) => /^\d+$/.test(word)).map(Number)
const parent = mkdtempSync(join(tmpdir(), 'softshot-readings-'))
const results = []
for (let seed = firstSeed; seed < firstSeed + count; seed++) {
  const generated = generate(seed, parent)
  const result = await judge(generated)
  rmSync(generated.folder, { recursive: true })
  results.push({ ...result, family: generated.family })
  const { verdict, falseDoubts, unrepeatable, account } = result
  const faults = [
    ...(verdict === 'taken' || verdict === 'offered' ? [] : [`${verdict}: ${account}`]),
    ...falseDoubts.slice(0, 1).map((doubt) => `false doubt: ${doubt}`),
    ...unrepeatable.slice(0, 1).map((options) => `unrepeatable: ${options}`)
  ]
  if (verdict === 'silent' || verdict === 'noted' || words.includes('--list'))
    for (const fault of faults) console.log(`${generated.description}\n  ${fault}`)
}
rmSync(parent, { recursive: true })

const MEASURES = {
  ...Object.fromEntries(
    Object.entries(VERDICTS).map(([key, title]) => [title, ({ verdict }) => verdict === key])
  ),
  'A convention to confirm on the right reading': ({ needsConfirming }) => needsConfirming,
  'A false doubt on the right reading': ({ falseDoubts }) => falseDoubts.length > 0,
  'Offered options that give another reading': ({ unrepeatable }) => unrepeatable.length > 0
}
const groups = Object.entries({ all: results, ...Object.groupBy(results, ({ family }) => family) })
const row = (counts) =>
  Object.fromEntries(
    groups.map(([name, own]) => {
      const found = own.filter(counts).length
      return [name, `${found} (${((100 * found) / own.length).toFixed(1)}%)`]
    })
  )
console.log(`${count} data sets, from seed ${firstSeed}`)
console.table(Object.fromEntries(Object.entries(MEASURES).map(([title, counts]) => [title, row(counts)])))
