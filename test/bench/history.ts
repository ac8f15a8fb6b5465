import { existsSync, mkdirSync, readFileSync, writeFileSync } from 'node:fs'
import { seriesOf } from '../../src-core/analyses/history/series'
import { hasChanged } from '../../src-core/analyses/history/sheet'
import { follow } from '../../src-core/analyses/history/tasks'
import { chipToJson } from '../../src-core/calibration/chip-file'
import { times } from '../../src-core/numerics/arrays'
import { Random } from '../../src-core/numerics/random'
import { calibrated, runShots } from '../support/chip-runs'
import { FOLDER } from './files'
import { measure, printHeader } from './timing'

const [QUBITS, RUNS, HISTORIES] = [20, 30, 100]
const READOUTS = [
  {},
  { separation: 3, decayRate: 0.08, preparation: 0.03, centre: [10, -6], shots: 2000 },
  { separation: 6, decayRate: 0.01, leakage: 0.02, angle: -2, shots: 5000 },
  { separation: 4, noiseAcross: 1.6, angle: 3.1, centre: [0, 0], shots: 1000 }
]

/** Independent calibrations of each steady readout. They are kept between runs, as fitting them takes most of the time. */
function steadyCalibrations() {
  mkdirSync(FOLDER, { recursive: true })
  return READOUTS.map((readout, kind) =>
    times(RUNS, (run) => {
      const path = `${FOLDER}/simulated-steady-${kind}-${run}.json`
      if (!existsSync(path))
        writeFileSync(path, JSON.stringify(calibrated(runShots(readout, 7000 + 100 * kind + run))))
      return JSON.parse(readFileSync(path, 'utf8'))
    })
  )
}

/** A steady chip, whose qubits each go through their readout's calibrations in an order of their own. */
function steadyChip(pools, runs, random) {
  const orders = times(QUBITS, (qubit) =>
    pools[qubit % pools.length]
      .map((calibration) => [random.uniform(), calibration])
      .sort(([a], [b]) => a - b)
  )
  return times(runs, (run) => orders.map((order, i) => ({ ...order[run][1], qubit: `q${i + 1}` })))
}

function raisesAlarm(chip) {
  const runs = chip.map((calibrations, run) => ({
    name: String(run),
    date: null,
    members: calibrations.map((calibration) => ({ qubit: calibration.qubit, calibration }))
  }))
  return follow(seriesOf(runs).series).some(hasChanged)
}

export function history() {
  const [pools, random] = [steadyCalibrations(), new Random(1)]
  const files = steadyChip(pools, RUNS, random).map((calibrations, run) => {
    const path = `${FOLDER}/simulated-chip-2026-11-${String(run + 1).padStart(2, '0')}.json`
    writeFileSync(path, chipToJson(calibrations))
    return path
  })
  printHeader('Time', 'CPU', 'Peak memory')
  measure(`The history of ${QUBITS} qubits over ${RUNS} chip files`, '10 s', () => ['history', ...files])
  const alarms = times(HISTORIES, () => raisesAlarm(steadyChip(pools, 3, random))).filter(Boolean)
  console.log(
    `\n${alarms.length} of ${HISTORIES} histories of ${QUBITS} steady qubits over 3 runs raise an alarm.`
  )
}
