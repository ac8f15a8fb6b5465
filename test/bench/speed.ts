// Softshot beside the scripts in baselines/, and at ten times the usual size: npm run bench [-- speed|fits|scale|traces|curves|codes|history]
// RUNS sets the runs for each row, ROWS is a pattern that picks rows, and COMMAND is another build's cli.js.
import { rmSync } from 'node:fs'
import { cpus } from 'node:os'
import { spinCase, transmonCase } from '../support/traces'
import { codes } from './codes'
import { bellFile, FOLDER, shotsFile, sweepFile, tracesFile } from './files'
import { history } from './history'
import { IN_PROCESS, timeInProcess } from './in-process'
import { inProcess, measure, printHeader, PROJECT, python, quickerPython, race, softshot } from './timing'

const RACE = ['Python (CPU)', 'Softshot (CPU)', 'Speed-up']
const COST = ['Time', 'CPU', 'Peak memory']
const whole = (run) => [run, 'whole']
const inside = (run) => [run, 'seconds']

function speed() {
  const file = shotsFile(2e6)
  const simulate = whole(() => {
    const result = softshot(...'compare --readout gaussian --snr 2 --eta 0.01 --simulate 1e7'.split(' '))
    return { ...result, check: result.simulated[4].soft.value }
  })
  const script = (...args) => inside(() => python(...args))
  const own = (...args) => inside(() => inProcess(...args))
  printHeader(...RACE)
  race('Monte Carlo, whole process against numpy in process', '8×', script('monte_carlo'), simulate)
  race('The same, against tuned numpy', '', script('monte_carlo_tuned'), simulate)
  race('The same curves, exact, first call', '100×', script('monte_carlo'), own('exact'))
  race('The same, once compiled', '100×', script('monte_carlo'), own('exact', 'again'))
  race('MSE study', '3×', script('mse_study'), own('mse'))
  race('Reading 2 million shots', '0.67×', script('read_csv', file), own('read', file))
}

function fits() {
  const verdict = (...args) =>
    whole(() => {
      const result = softshot('compare', ...args)
      const check = (result.qubits ?? [result]).reduce((all, { shots }) => all + shots.minus + shots.plus, 0)
      return { ...result, check }
    })
  const toVerdict = (work, target, file) =>
    race(
      work,
      target,
      whole(() => quickerPython('fit_mixtures', file)),
      verdict(file)
    )
  const qubits = shotsFile(3e5, 30)
  printHeader(...RACE)
  toVerdict('30 IQ qubits of 10,000 shots', '0.33×', qubits)
  toVerdict('2 million shots with decay', '2×', shotsFile(2e6))
  toVerdict('2 million shots of two plain blobs', '3×', shotsFile(2e6, 1, 'plain'))
  printHeader('One thread (CPU)', 'Two threads (CPU)', 'Speed-up')
  const onThreads = (file) => ['1', '2'].map((threads) => verdict(file, '--threads', threads))
  race('The 30 qubits on two threads', '1.8×', ...onThreads(qubits))
  race('100 qubits on two threads', '', ...onThreads(shotsFile(1e6, 100)))
  printHeader(...COST)
  measure('One qubit of 10,000 shots', '', () => ['compare', shotsFile(1e4)])
  measure('A readout near noise, 20,000 shots', '2 s', () => ['compare', shotsFile(2e4, 1, 'faint')])
}

function scale() {
  const calibration = `${FOLDER}/calibration.json`
  printHeader(...COST)
  measure('20 million shots to the verdict', '', () => ['compare', shotsFile(2e7)])
  measure('The same, saved in a project', '', () => ['compare', shotsFile(2e7), '--project', PROJECT])
  for (const [format, target] of Object.entries({ csv: '15 s', npz: '5 s' })) {
    const output = `${FOLDER}/decoded.${format}`
    measure(`20 million shots decoded to .${format}`, target, () => {
      softshot('fit', shotsFile(2e6), '-o', calibration)
      return ['decode', shotsFile(2e7), '--calibration', calibration, '-o', output]
    })
    rmSync(output, { force: true })
  }
}

function traces() {
  const spin = tracesFile('spin', spinCase({ length: 500 }), 20_000)
  softshot('fit', spin, '--time-axis', '2', '--filter', 'optimal', '-o', `${spin}.json`)
  printHeader(...RACE)
  race(
    'The optimal filter',
    '3×',
    inside(() => python('forward_filter', spin)),
    inside(() => inProcess('filter', spin))
  )
  const verdict =
    (name, readout, shots, ...args) =>
    () => [
      ...['compare', tracesFile(name, readout, shots), '--time-axis', String(1 + readout.channels)],
      ...args
    ]
  const rough = spinCase({ length: 500, lowPass: 3, offsets: 0.15 })
  const cavity = (length) =>
    transmonCase({ linewidth: 0.15, shift: 0.075, lifetime: 5000, noise: 2.2, length })
  printHeader(...COST)
  measure(
    '20,000 spin traces a state of 500 samples to the verdict',
    '20 s',
    verdict('spin', spinCase({ length: 500 }), 20_000)
  )
  measure('The same, with a low-pass and offsets', '20 s', verdict('rough', rough, 20_000))
  measure('The same for IQ traces', '20 s', verdict('transmon', cavity(500), 20_000))
  measure(
    'A million IQ traces of 400 samples in int16, saved in a project',
    '3 GB',
    verdict('transmon', cavity(400), 500_000, '--project', PROJECT)
  )
}

/** Curve fits and tomography, with calibrations that were fitted before. */
function curves() {
  const calibrated = (qubits) => {
    const shots = shotsFile(1e4 * qubits, qubits)
    softshot('fit', shots, '--chip', `${shots}.json`)
    return { shots, option: ['--calibration', `${shots}.json`] }
  }
  const [five, two] = [calibrated(5), calibrated(2)]
  const fitT1 = (file) => ['curve', file, '--axes', 'qubit,sweep,shot', '--model', 't1', ...five.option]
  const toT1 = (work, target, file) =>
    race(
      work,
      target,
      whole(() => python('fit_curves', file, five.shots)),
      whole(() => {
        const result = softshot(...fitT1(file))
        const check = result.qubits.reduce((all, { parameters }) => all + parameters.T1.soft.value, 0)
        return { ...result, check }
      })
    )
  const [large, bell] = [sweepFile(5, 41, 48_781), bellFile(2000)]
  printHeader(...RACE)
  toT1('T₁ of five qubits, 41 points of 500 shots', '2 s', sweepFile(5, 41, 500))
  toT1('The same with 10⁷ shots', '10 s', large)
  race(
    'Two-qubit tomography, 2,000 shots a basis',
    '3 s',
    whole(() => python('tomography', bell, two.shots)),
    whole(() => {
      const result = softshot('tomography', bell, '--basis', 'basis', '--target', '00+11', ...two.option)
      return { ...result, check: result.soft.fidelity.value }
    })
  )
  printHeader(...COST)
  measure('T₁ from 10⁷ shots', '1 GB', () => fitT1(large))
}

const [part, path] = process.argv.slice(2)
if (part in IN_PROCESS) await timeInProcess(part, path)
else {
  console.log(`${cpus().length} × ${cpus()[0].model}, Node ${process.versions.node}`)
  for (const run of [speed, fits, scale, traces, curves, codes, history])
    if (!part || part === run.name) run()
}
