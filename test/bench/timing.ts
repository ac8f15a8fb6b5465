// Runs a program several times, and prints a row of a table.
import { spawnSync } from 'node:child_process'
import { rmSync } from 'node:fs'
import { FOLDER } from './files'

const PYTHON = process.env.PYTHON ?? '/usr/bin/python3'
// Settings that pin OpenBLAS to a generic processor would slow the baselines.
const env = Object.fromEntries(Object.entries(process.env).filter(([name]) => !name.startsWith('OPENBLAS_')))
const REPORT_USAGE =
  'data:text/javascript,process.on("exit",()=>console.error("usage",JSON.stringify(process.resourceUsage())))'
const REPORT_PYTHON_USAGE =
  'import json, runpy, sys, time; sys.argv.pop(0); runpy.run_path(sys.argv[0]); print("usage", json.dumps({"userCPUTime": 1e6 * time.process_time()}), file=sys.stderr)'
export const PROJECT = `${FOLDER}/large.softshot`

/** What the program prints, with the wall time, CPU time and peak memory of its `whole` process. */
function timed(command, args, settings = {}) {
  const start = performance.now()
  const { status, stdout, stderr, error } = spawnSync(command, args, {
    env: { ...env, ...settings },
    encoding: 'utf8',
    maxBuffer: 2 ** 28
  })
  const whole = (performance.now() - start) / 1000
  if (status !== 0) throw new Error(`${command} ${args.join(' ')} failed: ${error ?? stderr}`)
  const {
    userCPUTime,
    systemCPUTime = 0,
    maxRSS
  } = JSON.parse([...stderr.matchAll(/usage ({.*?})/g)].at(-1)[1])
  return { ...JSON.parse(stdout), whole, cpu: (userCPUTime + systemCPUTime) / 1e6, memory: maxRSS * 1024 }
}

const node = (...args) => timed(process.execPath, ['--import', REPORT_USAGE, ...args])
const baseline = (settings, script, ...args) =>
  timed(PYTHON, ['-c', REPORT_PYTHON_USAGE, `test/bench/baselines/${script}.py`, ...args], settings)

export const softshot = (...args) => node(process.env.COMMAND ?? 'out/main/cli.js', ...args, '--json')
export const inProcess = (...args) => node(process.argv[1], ...args)
export const python = (...args) => baseline({}, ...args)

/** scikit-learn's threads can cost more than they gain, so it gets the quicker of one thread and all. */
export function quickerPython(...args) {
  const [all, one] = [{}, { OMP_NUM_THREADS: '1' }].map((settings) => baseline(settings, ...args))
  return { ...one, whole: Math.min(all.whole, one.whole), cpu: Math.min(all.cpu, one.cpu) }
}

export const isWanted = (work) => new RegExp(process.env.ROWS ?? '', 'i').test(work)
export const repeated = (usually, run) => Array.from({ length: Number(process.env.RUNS ?? usually) }, run)
export const median = (runs, key) => runs.map((run) => run[key]).sort((a, b) => a - b)[runs.length >> 1]
const seconds = (value) => `${value < 100 ? value.toPrecision(2) : Math.round(value)} s`
export const printRow = (...cells) => console.log(`| ${cells.join(' | ')} |`)

export function printHeader(...names) {
  console.log()
  printRow('Work', ...names, 'Target')
  printRow('---', ...names.map(() => '--:'), '--:')
}

/** Runs the two in turn. Each side is a pair of its run and the key of its time: `whole`, or the `seconds` that it prints. */
export function race(work, target, ...sides) {
  if (!isWanted(work)) return
  const runs = repeated(5, () => sides.map(([run]) => run()))
  const [[theirs, own]] = runs
  if (!(Math.abs(own.check / theirs.check - 1) < 0.05))
    throw new Error(`${work}: the results differ, ${own.check} against ${theirs.check}.`)
  const [slow, fast] = sides.map(([, key], side) => {
    const each = runs.map((run) => run[side])
    const time = median(each, key)
    return { time, text: seconds(time) + (key === 'whole' ? ` (${seconds(median(each, 'cpu'))})` : '') }
  })
  printRow(work, slow.text, fast.text, `${Number((slow.time / fast.time).toPrecision(3))}×`, target)
}

/** `argumentsOf` makes any file that the command needs. */
export function measure(work, target, argumentsOf) {
  if (!isWanted(work)) return
  const args = argumentsOf()
  const runs = repeated(3, () => {
    rmSync(PROJECT, { force: true })
    return softshot(...args)
  })
  const memory = Math.max(...runs.map((run) => run.memory))
  printRow(
    work,
    seconds(median(runs, 'whole')),
    seconds(median(runs, 'cpu')),
    `${(memory / 1e9).toFixed(2)} GB`,
    target
  )
}
