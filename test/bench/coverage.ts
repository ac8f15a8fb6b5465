// Checks every reported interval against the truth, over whole experiments drawn at random.
// Usage: npm run coverage -- [--count 1000] [--from SEED] [--only codes,physics] [--in REGION,REGION] [--jobs N] [--save FILE]
// --save adds a line for each experiment as it ends, and --read FILE reports on such a file without running any.
import { fork } from 'node:child_process'
import { once } from 'node:events'
import { appendFileSync, readFileSync, writeFileSync } from 'node:fs'
import { availableParallelism } from 'node:os'
import { parseArgs } from 'node:util'
import { quantiles, times } from '../../src-core/numerics/arrays'
import { isCovered, runExperiments } from '../truth'

const TARGET = { overall: 0.93, region: 0.88, silentlyWrong: 1 / 200 }
/** In fewer intervals, chance alone would often give a share below the target. */
const FEWEST_IN_REGION = 50

const text = { type: 'string' }
const { values: options } = parseArgs({
  options: { count: text, from: text, only: text, in: text, jobs: text, save: text, read: text, job: text }
})
const [count, from, jobs] = [
  options.count ?? 1000,
  options.from ?? 1_000_000,
  options.jobs ?? availableParallelism()
].map(Number)

async function runAll() {
  const results = []
  const children = times(jobs, (job) =>
    fork(process.argv[1], [...process.argv.slice(2), '--job', String(job)])
  )
  if (options.save) writeFileSync(options.save, '')
  for (const child of children)
    child.on('message', (result) => {
      results.push(result)
      if (options.save) appendFileSync(options.save, `${JSON.stringify(result)}\n`)
    })
  const statuses = await Promise.all(children.map((child) => once(child, 'close')))
  if (statuses.some(([status]) => status !== 0)) process.exitCode = 1
  return results
}

const saved = (file) =>
  readFileSync(file, 'utf8')
    .trim()
    .split('\n')
    .map((line) => JSON.parse(line))

const percent = (share) => `${(100 * share).toFixed(1)}%`
const shareCovered = (checks) => checks.filter(isCovered).length / checks.length

function rowOf(quantity, all) {
  const checks = all.filter(({ low }) => low !== undefined)
  const [worst] = [...new Set(checks.flatMap(({ regions }) => regions))]
    .map((region) => ({ region, own: checks.filter(({ regions }) => regions.includes(region)) }))
    .filter(({ own }) => own.length >= FEWEST_IN_REGION)
    .sort((a, b) => shareCovered(a.own) - shareCovered(b.own))
  const closed = checks.filter(({ value }) => value !== undefined)
  const widths = closed.map(({ low, high }) => high - low)
  const relative = closed.flatMap(({ low, high, truth }) => (truth ? (high - low) / Math.abs(truth) : []))
  const median = (values) =>
    values.length > 0 ? Number(quantiles(values, null, [0.5])[0].toPrecision(2)) : '—'
  const isMet = !(shareCovered(checks) < TARGET.overall || (worst && shareCovered(worst.own) < TARGET.region))
  if (!isMet) process.exitCode = 1
  return [
    quantity + (isMet ? '' : ' (missed)'),
    checks.length,
    percent(shareCovered(checks)),
    worst ? `${percent(shareCovered(worst.own))} of ${worst.own.length} (${worst.region})` : '—',
    percent(1 - checks.length / all.length),
    median(widths),
    median(relative)
  ]
}

function reportOptima(results) {
  const curves = results.filter(({ isSilentlyWrong }) => isSilentlyWrong !== undefined)
  for (const model of new Set(curves.map(({ fit }) => fit))) {
    const own = curves.filter(({ fit }) => fit === model)
    const seeds = own.filter(({ isSilentlyWrong }) => isSilentlyWrong).map(({ seed }) => seed)
    const misfits = own.filter(({ warnings }) => warnings.includes('curve-misfit')).length
    if (seeds.length > TARGET.silentlyWrong * own.length) process.exitCode = 1
    console.log(
      `${model}: of ${own.length} fits, ${misfits} were said not to fit, and ${seeds.length} were wrong in silence. ${seeds.join(' ')}`
    )
  }
}

function report(results) {
  const all = results.flatMap(({ regions, checks }) =>
    checks.map((check) => ({ ...check, regions: check.regions ?? regions }))
  )
  const header = [
    'Quantity',
    'Intervals',
    'Cover',
    'Worst region',
    'Undetermined',
    'Median width',
    'Over the truth'
  ]
  const rows = [...new Set(all.map(({ quantity }) => quantity))].map((quantity) =>
    rowOf(
      quantity,
      all.filter((check) => check.quantity === quantity)
    )
  )
  for (const cells of [header, header.map(() => '---'), ...rows]) console.log(`| ${cells.join(' | ')} |`)
  const refused = results.filter(({ warnings }) => !warnings).length
  console.log(
    `\n${results.length} experiments from seed ${results[0]?.seed}, of which ${refused} were refused.`
  )
  reportOptima(results)
}

if (options.job === undefined) {
  const results = options.read ? saved(options.read) : await runAll()
  report(results.sort((a, b) => a.seed - b.seed))
} else {
  for (let seed = from + Number(options.job); seed < from + count; seed += jobs) {
    try {
      for (const result of runExperiments(seed, options.only?.split(','), options.in?.split(',')))
        await new Promise((sent) => process.send(result, sent))
    } catch (error) {
      console.error(`Seed ${seed} failed:`, error)
      process.exitCode = 1
    }
  }
  process.disconnect()
}
