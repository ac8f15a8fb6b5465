// How often the importer reads generated files rightly: `npm run readings -- [COUNT] [FIRST_SEED] [--list] [--keep]`.
// `--list` also tells of files that were refused or doubted, and `--keep` leaves the files on disk.
import { mkdtempSync, rmSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import { setImmediate } from 'node:timers/promises'
import { generate } from '../support/layouts'
import { judge, VERDICTS } from '../support/layouts/judge'

const words = process.argv.slice(2)
const [count = 3000, firstSeed = 100_000] = words.filter((word) => /^\d+$/.test(word)).map(Number)
const [isListed, isKept] = ['--list', '--keep'].map((flag) => words.includes(flag))
const parent = mkdtempSync(join(tmpdir(), 'softshot-readings-'))

let isInterrupted = false
process.once('SIGINT', () => (isInterrupted = true))

const results = []
for (let seed = firstSeed; seed < firstSeed + count && !isInterrupted; seed++) {
  // Lets an interrupt through, so that it ends the run with its figures.
  await setImmediate()
  const generated = generate(seed, parent)
  const result = await judge(generated).catch((error) => ({
    verdict: 'crashed',
    account: error.stack,
    falseDoubts: [],
    unrepeatable: [],
    unreadable: 'It crashed.'
  }))
  if (!isKept) rmSync(generated.folder, { recursive: true })
  const { family, protocol, namesAxes, description } = generated
  results.push({ ...result, family, protocol, namesAxes })
  const { verdict, falseDoubts, unrepeatable, unreadable, account } = result
  const isGrave = ['silent', 'noted', 'crashed'].includes(verdict)
  const faults = [
    (isGrave || (isListed && verdict !== 'taken')) && `${verdict}: ${account}`,
    unreadable && `unreadable: ${unreadable}`,
    isListed && falseDoubts[0] && `false doubt: ${falseDoubts[0]}`,
    isListed && unrepeatable[0] && `unrepeatable: ${unrepeatable[0]}`
  ].filter(Boolean)
  if (faults.length > 0) console.log([description, ...faults].join('\n  '))
}
if (isKept) console.log(`The files are in ${parent}.`)
else rmSync(parent, { recursive: true })

const MEASURES = {
  ...Object.fromEntries(
    Object.entries({ ...VERDICTS, crashed: 'An error of the program' }).map(([key, title]) => [
      key,
      [title, ({ verdict }) => verdict === key]
    ])
  ),
  confirm: ['A convention to confirm on the right reading', ({ needsConfirming }) => needsConfirming],
  falseDoubt: ['A false doubt on the right reading', ({ falseDoubts }) => falseDoubts.length > 0],
  unrepeatable: [
    'Offered options that give no reading, or another',
    ({ unrepeatable }) => unrepeatable.length > 0
  ],
  unreadable: ['Not read rightly with its true roles', ({ unreadable }) => unreadable]
}
const groups = {
  all: results,
  ...Object.groupBy(results, ({ namesAxes }) => (namesAxes ? 'axes named' : 'axes not named')),
  ...Object.groupBy(results, ({ family }) => family),
  ...Object.groupBy(results, ({ protocol }) => protocol)
}
function rowOf(own: typeof results) {
  const cells = Object.entries(MEASURES).map(([key, [, counts]]) => [key, own.filter(counts).length])
  const row = Object.fromEntries(cells)
  return { sets: own.length, '% taken': Number(((100 * row.taken) / own.length).toFixed(1)), ...row }
}
console.log(`${results.length} data sets, from seed ${firstSeed}`)
console.table(Object.fromEntries(Object.entries(groups).map(([name, own]) => [name, rowOf(own)])))
for (const [key, [title]] of Object.entries(MEASURES)) console.log(`${key}: ${title}`)
