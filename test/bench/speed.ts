// Softshot beside the scripts in baselines/, and at ten times the usual size: npm run bench [-- speed|scale|traces]
import { spawnSync } from 'node:child_process'
import { readFileSync, rmSync } from 'node:fs'
import { cpus } from 'node:os'
import { DEFAULT_COMPARE } from '../../src-core/comparison/comparison'
import { paperPerformance } from '../support/code-performance'
import { FINITE_STUDY, simulateEstimation } from '../../src-core/estimation/monte-carlo'
import { gaussianReadout } from '../../src-core/readout/gaussian'
import { packedTraces } from '../../src-core/shots/traces'
import { filtered } from '../../src-core/traces/apply'
import { readSource } from '../../src-main/formats/read-source'
import { spinCase, transmonCase } from '../support/traces'
import { FOLDER, shotsFile, tracesFile } from './files'

const RUNS = 5
const PYTHON = process.env.PYTHON ?? '/usr/bin/python3'
// Settings that pin OpenBLAS to a generic processor would slow the baselines.
const env = Object.fromEntries(Object.entries(process.env).filter(([name]) => !name.startsWith('OPENBLAS_')))
const REPORT_MEMORY =
  'data:text/javascript,process.on("exit",()=>console.error("maxRSS",process.resourceUsage().maxRSS))'

function timed(command, args) {
  const start = performance.now()
  const { status, stdout, stderr, error } = spawnSync(command, args, {
    env,
    encoding: 'utf8',
    maxBuffer: 2 ** 28
  })
  if (status !== 0) throw new Error(`${command} ${args.join(' ')} failed: ${error ?? stderr}`)
  return { ...JSON.parse(stdout), whole: (performance.now() - start) / 1000, stderr }
}

const python = (script, ...args) => timed(PYTHON, [`test/bench/baselines/${script}.py`, ...args])
const softshot = (...args) => timed(process.execPath, ['out/main/cli.js', ...args, '--json'])

/** Work that is timed inside a fresh process, compilation included. Each returns a number to check against the baseline's. */
const IN_PROCESS = {
  exact: () =>
    paperPerformance(gaussianReadout(2).discretise(), 0.01, DEFAULT_COMPARE.maxQubits).errors.soft[4],
  mse: () =>
    simulateEstimation(gaussianReadout(2).discretise(), { ...FINITE_STUDY, s0: 0, seed: 1 }).softDecoded
      .scaledMse.value,
  filter: ({ traces, filter }) => filtered(traces, filter).filter((ratio) => ratio > 0).length,
  read: async (path) => (await readSource({ path })).arrays[0].values.length
}
/** What the timed work starts from, as its baseline does. */
const PREPARED = {
  filter(path) {
    const study = JSON.parse(readFileSync(`${path}.json`, 'utf8')).traces
    const { length, channels, sampleTime, areCounts, filter } = study
    return {
      filter,
      traces: packedTraces(new Float32Array(readFileSync(path).buffer, 128), {
        length,
        channels,
        sampleTime,
        areCounts
      })
    }
  }
}
const inProcess = (...args) => timed(process.execPath, [process.argv[1], ...args])

const median = (runs, key) => runs.map((run) => run[key]).sort((a, b) => a - b)[runs.length >> 1]
const seconds = (value) => `${value.toPrecision(2)} s`

function race(work, key, target, baseline, ours) {
  const runs = Array.from({ length: RUNS }, () => [baseline(), ours()])
  const [[theirs, own]] = runs
  if (!(Math.abs(own.check / theirs.check - 1) < 0.05))
    throw new Error(`${work}: the results differ, ${own.check} against ${theirs.check}.`)
  const [slow, fast] = [0, 1].map((side) =>
    median(
      runs.map((run) => run[side]),
      key
    )
  )
  console.log(
    `| ${work} | ${seconds(slow)} | ${seconds(fast)} | ${Number((slow / fast).toPrecision(3))}× | ${target} |`
  )
}

function speed() {
  const file = shotsFile(2e6)
  const simulate = () => {
    const result = softshot(
      'compare',
      '--readout',
      'gaussian',
      '--snr',
      '2',
      '--eta',
      '0.01',
      '--simulate',
      '1e7'
    )
    return { ...result, check: result.simulated[4].soft.value }
  }
  const verdict = () => {
    const result = softshot('compare', file)
    return { ...result, check: result.shots.minus + result.shots.plus }
  }
  console.log('| Work | Python | Softshot | Speed-up | Target |\n|---|--:|--:|--:|--:|')
  race('Monte Carlo, whole process', 'whole', '8×', () => python('monte_carlo'), simulate)
  race('The same, against tuned numpy', 'whole', '', () => python('monte_carlo_tuned'), simulate)
  race(
    'The same curves, exact, first call',
    'seconds',
    '100×',
    () => python('monte_carlo'),
    () => inProcess('exact')
  )
  race(
    'The same, once compiled',
    'seconds',
    '100×',
    () => python('monte_carlo'),
    () => inProcess('exact', 'again')
  )
  race(
    'MSE study',
    'seconds',
    '3×',
    () => python('mse_study'),
    () => inProcess('mse')
  )
  race(
    'Reading 2 million shots',
    'seconds',
    '0.67×',
    () => python('read_csv', file),
    () => inProcess('read', file)
  )
  race('That file to the verdict, whole process', 'whole', '2×', () => python('fit_mixtures', file), verdict)
}

function measure(work, ...args) {
  const runs = Array.from({ length: Number(process.env.RUNS ?? 3) }, () => {
    rmSync(`${FOLDER}/large.softshot`, { force: true })
    const { whole, stderr } = timed(process.execPath, [
      '--import',
      REPORT_MEMORY,
      'out/main/cli.js',
      ...args,
      '--json'
    ])
    return {
      whole,
      memory: Math.max(...[...stderr.matchAll(/maxRSS (\d+)/g)].map((match) => Number(match[1]))) * 1024
    }
  })
  console.log(
    `| ${work} | ${seconds(median(runs, 'whole'))} | ${(Math.max(...runs.map(({ memory }) => memory)) / 1e9).toFixed(2)} GB |`
  )
}

function scale() {
  const large = shotsFile(2e7)
  softshot('fit', shotsFile(2e6), '-o', `${FOLDER}/calibration.json`)
  console.log('\n| Work | Time | Peak memory |\n|---|--:|--:|')
  measure('2 million shots to the verdict', 'compare', shotsFile(2e6))
  measure('20 million shots to the verdict', 'compare', large)
  measure('The same, saved in a project', 'compare', large, '--project', `${FOLDER}/large.softshot`)
  measure(
    '20 million shots decoded to CSV',
    'decode',
    large,
    '--calibration',
    `${FOLDER}/calibration.json`,
    '-o',
    `${FOLDER}/decoded.csv`
  )
  rmSync(`${FOLDER}/decoded.csv`)
  for (const threads of new Set([1, cpus().length]))
    measure(
      `100 qubits of 10,000 shots, --threads ${threads}`,
      'compare',
      shotsFile(1e6, 100),
      '--threads',
      String(threads)
    )
}

function traces() {
  const spin = tracesFile('spin', spinCase({ length: 500 }), 20_000)
  softshot('fit', spin, '--time-axis', '2', '--filter', 'optimal', '-o', `${spin}.json`)
  console.log('\n| Work | Python | Softshot | Speed-up | Target |\n|---|--:|--:|--:|--:|')
  race(
    'The optimal filter',
    'seconds',
    '3×',
    () => python('forward_filter', spin),
    () => inProcess('filter', spin)
  )
  console.log('\n| Work | Time | Peak memory |\n|---|--:|--:|')
  const verdict = (work, file, ...args) => measure(work, 'compare', file, '--time-axis', ...args)
  verdict('20,000 spin traces a state of 500 samples to the verdict', spin, '2')
  const rough = spinCase({ length: 500, lowPass: 3, offsets: 0.15 })
  verdict('The same, with a low-pass and offsets', tracesFile('rough', rough, 20_000), '2')
  const cavity = { linewidth: 0.15, shift: 0.075, lifetime: 5000, noise: 2.2 }
  verdict(
    'The same for IQ traces',
    tracesFile('transmon', transmonCase({ ...cavity, length: 500 }), 20_000),
    '3'
  )
  const large = tracesFile('transmon', transmonCase({ ...cavity, length: 400 }), 500_000)
  verdict(
    'A million IQ traces of 400 samples in int16, saved in a project',
    large,
    '3',
    '--project',
    `${FOLDER}/large.softshot`
  )
}

const [part, path] = process.argv.slice(2)
if (part in IN_PROCESS) {
  for (let call = 0; path === 'again' && call < 10; call++) IN_PROCESS[part]()
  const input = PREPARED[part]?.(path) ?? path
  const start = performance.now()
  const check = await IN_PROCESS[part](input)
  console.log(JSON.stringify({ check, seconds: (performance.now() - start) / 1000 }))
} else {
  console.log(`${cpus().length} × ${cpus()[0].model}, Node ${process.versions.node}\n`)
  for (const run of [speed, scale, traces]) if (!part || part === run.name) run()
}
