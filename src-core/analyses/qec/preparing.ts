import { hasWarning } from '../../calibration/calibration'
import { recordsFor } from '../../calibration/filtering'
import { PADDING, type CompiledCircuit } from '../../codes/circuit/circuit'
import { compileCircuit } from '../../codes/circuit/compile'
import { repetitionCode, surfaceCode } from '../../codes/circuit/generate'
import { parseCircuit } from '../../codes/circuit/parse'
import { decomposed } from '../../codes/decompose'
import { isSilent, parseErrorModel } from '../../codes/error-model'
import {
  codeDistance,
  readoutRemarks,
  requireFittingModel,
  withoutReadout,
  type Experiment
} from '../../codes/experiment'
import type { Simulation } from '../../codes/forecast'
import type { Measured, ReadoutSource } from '../../codes/measured'
import { calibratedCodeReadout, idealCodeReadout, type CodeReadout } from '../../codes/readout'
import { checkSweepBits, readResults } from '../../codes/results'
import { InputError } from '../../errors'
import { formatCount, plural } from '../../numbers'
import { times } from '../../numerics/arrays'
import { logistic } from '../../numerics/elementary'
import { binaryChannel } from '../../readout/channel'
import { buildIdealReadout } from '../../readout/ideal'
import type { Records } from '../../shots/records'
import { requireDimensions } from '../../shots/signal'
import type { Warning } from '../../values'
import { qubitOf } from '../pairing'
import { bytesOf, type GivenFile } from '../file-setting'
import { mismatchesOf } from './mismatch'
import { calibrationPlaces, columnsOf, namesOfQubits } from './qubits'
import type { CodeRequest } from './settings'

// From what the user gave for one run to what its decoders need.

export interface GeneratedCode extends Pick<CodeRequest, 'code' | 'noise'> {
  distance: number
  rounds: number
}

export type RunData = { name: string } & (
  { format: 'b8' | '01'; bytes: Uint8Array } | { records: Records; outcomes?: string[]; unit: string }
)

export interface RunPlan {
  circuit: GivenFile | GeneratedCode
  dem?: GivenFile
  sweepBits?: GivenFile
  /** The data, or the shots to simulate. */
  shots: RunData | Pick<Simulation, 'shots' | 'seed'>
  source: ReadoutSource
  qubitNames?: string[]
}

export interface Prepared {
  name: string
  experiment: Experiment
  distance: number | null
  remarks: string[]
  shots: Measured | Simulation
  warnings: Warning[]
}

function fileOf(circuit: RunPlan['circuit']): GivenFile {
  if ('text' in circuit) return circuit
  const text = (circuit.code === 'surface' ? surfaceCode : repetitionCode)(circuit)
  return { name: `the ${circuit.code} code of distance ${circuit.distance}`, text }
}

/** LLRs say themselves how often each measurement is misread. */
function readoutOfLlrs({ x, width }: Records, column: number): CodeReadout {
  let [total, count] = [0, 0]
  for (let at = column; at < x.length; at += width) {
    if (Number.isNaN(x[at])) continue
    total += logistic(-Math.abs(x[at]))
    count++
  }
  const rate = count > 0 ? total / count : 0.5
  return idealCodeReadout(binaryChannel({ minus: rate, plus: rate }))
}

function readoutsFor(
  circuit: CompiledCircuit,
  { source, qubitNames }: RunPlan,
  shots: Prepared['shots']
): Pick<Experiment, 'readouts' | 'readoutOf'> {
  const isRead = circuit.qubitOf.map((qubit) => qubit !== PADDING && source.kind !== 'bits')
  if (source.kind === 'calibration') {
    const readoutOf = calibrationPlaces(circuit, namesOfQubits(circuit, qubitNames), source.calibrations)
    const blind = source.calibrations.find(
      (each, place) => readoutOf.includes(place) && hasWarning(each, 'indistinguishable')
    )
    if (blind) {
      throw new InputError(
        `The calibration of ${qubitOf(blind)} cannot tell the two states apart. Calibrate on shots whose states differ.`
      )
    }
    return { readouts: source.calibrations.map(calibratedCodeReadout), readoutOf }
  }
  if (source.kind === 'llr' && shots.kind === 'records') {
    const readouts: CodeReadout[] = []
    const readoutOf = shots.columns.map((column, at) =>
      isRead[at] ? readouts.push(readoutOfLlrs(shots.records, column)) - 1 : -1
    )
    return { readouts, readoutOf }
  }
  return {
    readouts:
      source.kind === 'ideal' ? [idealCodeReadout(buildIdealReadout(source.ideal).readout.discretise())] : [],
    readoutOf: isRead.map((each) => (each ? 0 : -1))
  }
}

function requireBits({ x, y, width }: Records, columns: number[], name: string): void {
  const isUsed = new Set(columns)
  const odd = x.findIndex((value, at) => value !== 0 && value !== 1 && isUsed.has(at % width))
  if (!y && odd < 0) return
  throw new InputError(
    `${name} holds ${y ? 'complex values' : `the value ${x[odd]}`}, and not only bits. Give a calibration or one of the paper's readouts, or say that the values are LLRs.`,
    { hint: { calibration: null, readout: null, llr: null } }
  )
}

function measuredShots(circuit: CompiledCircuit, data: RunData, plan: RunPlan): Measured {
  if ('bytes' in data) {
    const bits = readResults(data.bytes, data.format, circuit.measurements, data.name)
    return { kind: 'packed', shots: bits.shots, bits }
  }
  const { source } = plan
  const names = namesOfQubits(circuit, plan.qubitNames)
  const columns = columnsOf(circuit, names, data)
  let { records } = data
  if (source.kind === 'calibration') {
    const ofColumn = times(records.width, () => source.calibrations[0])
    calibrationPlaces(circuit, names, source.calibrations).forEach((place, at) => {
      if (place >= 0) ofColumn[columns[at]] = source.calibrations[place]
    })
    records = recordsFor(ofColumn, records, data.unit)
    for (const { signal } of ofColumn)
      requireDimensions(signal.names.length, records.y ? 2 : 1, `${data.name} holds`)
  } else if (source.kind === 'bits') requireBits(records, columns, data.name)
  else if (records.y || records.traces) {
    throw new InputError(
      `${data.name} holds ${records.traces ? 'traces' : 'I and Q'}, but ${source.kind === 'llr' ? 'an LLR' : "the signal of the paper's readouts"} is one number. Give a calibration.`
    )
  }
  return { kind: 'records', shots: records.x.length / records.width, records, columns, source }
}

function withSweepBits(
  measured: Measured,
  circuit: CompiledCircuit,
  name: string,
  file?: GivenFile
): Measured {
  if (measured.shots === 0) throw new InputError(`${name} holds no shots. Check the file and any filter.`)
  if (!file) {
    if (circuit.sweepEffects.every(isSilent)) return measured
    throw new InputError(
      `The detectors or observables of ${circuit.fileName} depend on its ${plural(circuit.sweepBits, 'sweep bit')}. Give their values for each shot.`,
      { hint: { sweepBits: null } }
    )
  }
  if (circuit.sweepBits === 0)
    throw new InputError(`${circuit.fileName} has no sweep bits. Leave out ${file.name}.`)
  const format = file.name.endsWith('.01') ? '01' : 'b8'
  const sweeps = readResults(bytesOf(file), format, circuit.sweepBits, file.name, 'sweep bits')
  checkSweepBits(measured, sweeps, file.name)
  return { ...measured, sweeps }
}

function missingOutcomes({
  records: { x, y, width },
  columns,
  shots
}: Measured & { kind: 'records' }): Warning[] {
  const used = columns.filter((column) => column >= 0)
  let missing = 0
  for (let start = 0; start < shots * width; start += width)
    for (const column of used) if (Number.isNaN(x[start + column] + (y ? y[start + column] : 0))) missing++
  const message = `${plural(missing, 'outcome')} of ${formatCount(shots * used.length)} had no value. Both decoders take such a measurement as unknown.`
  return missing > 0 ? [{ code: 'missing-outcomes', message }] : []
}

export function prepareRun(plan: RunPlan): Prepared {
  const { dem, source } = plan
  const file = fileOf(plan.circuit)
  const written = parseCircuit(file.text, file.name)
  if (written.detectors === 0 || written.observables === 0) {
    throw new InputError(
      `${file.name} has no ${written.detectors === 0 ? 'DETECTOR' : 'OBSERVABLE_INCLUDE'} line, so it has no logical error to decode. Add those of the code.`
    )
  }
  const readoutNoise = source.kind === 'bits' ? 'keep' : 'remove'
  const circuit = compileCircuit(written, { readoutNoise, decompose: !dem })
  const name = 'name' in plan.shots ? plan.shots.name : file.name
  // The data qubits are measured last.
  const dataQubits = 'code' in plan.circuit && plan.circuit.code === 'repetition' ? plan.circuit.distance : 0
  const shots: Prepared['shots'] =
    'name' in plan.shots
      ? withSweepBits(measuredShots(circuit, plan.shots, plan), circuit, name, plan.sweepBits)
      : {
          kind: 'simulation',
          ...plan.shots,
          alternating: times(dataQubits, (i) => circuit.measurements - 1 - i)
        }

  const experiment = { circuit, model: circuit.model, ...readoutsFor(circuit, plan, shots) }
  const remarks =
    dem && source.kind === 'bits' ? ['The given error model was kept whole.'] : readoutRemarks(circuit)
  if (dem) {
    const given = parseErrorModel(dem.text, dem.name)
    requireFittingModel(given, dem.name, circuit)
    experiment.model = decomposed(given, dem.name)
    if (source.kind !== 'bits') {
      const { model, remark } = withoutReadout(experiment.model, written, experiment)
      experiment.model = model
      remarks.push(remark)
    }
  }
  if (source.kind === 'bits' && experiment.model.errors.length === 0) {
    throw new InputError(
      `${(dem ?? file).name} has no noise, so the matching has no weights. Give a circuit with its noise, or an error model.`,
      { hint: { dem: null } }
    )
  }
  const warnings =
    shots.kind === 'records' ? [...mismatchesOf(experiment, shots, name), ...missingOutcomes(shots)] : []
  const distance = 'code' in plan.circuit ? plan.circuit.distance : codeDistance(experiment)
  return { name, experiment, distance, remarks, shots, warnings }
}
