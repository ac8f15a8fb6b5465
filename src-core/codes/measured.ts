import { shotLlr } from '../calibration/calibrated-readout'
import type { Calibration } from '../calibration/calibration'
import { clamp } from '../numerics/arrays'
import { buildIdealReadout, type IdealReadout } from '../readout/ideal'
import { logLikelihoodRatio, MAX_LLR } from '../readout/readout'
import { projection, readsPlus, type Threshold } from '../readout/threshold'
import type { Records } from '../shots/records'
import type { ShotFunction } from '../values'
import { EventFinder } from './circuit/events'
import type { Experiment } from './experiment'
import { ownLlr } from './readout'
import { unpackShot, type PackedBits } from './results'
import { MISSING, type ShotDecoder } from './shot-decoder'
import type { Counter } from './tally'

/** What turns a value into an LLR. Calibrations stand in the order of the experiment's readouts. */
export type ReadoutSource =
  | { kind: 'calibration'; calibrations: Calibration[] }
  | { kind: 'ideal'; ideal: IdealReadout }
  | { kind: 'llr' }
  | { kind: 'bits' }

export type Measured = { shots: number; sweeps?: PackedBits } & (
  | { kind: 'packed'; bits: PackedBits }
  | {
      kind: 'records'
      records: Records
      /** For each measurement, its place in a record; −1 for a fixed bit that the records leave out. */
      columns: number[]
      source: ReadoutSource
    }
)

interface Reader {
  llr: ShotFunction
  reading: ShotFunction
}

function readerOf(llr: ShotFunction, threshold: Threshold): Reader {
  const signal = projection(threshold)
  return { llr, reading: (x, y) => Number(readsPlus(threshold, signal(x, y))) }
}

function readersOf(source: ReadoutSource, { readouts }: Experiment, outcomes: number): Reader[] {
  if (source.kind === 'calibration') {
    return source.calibrations.map((calibration, place) => {
      const llr = shotLlr(calibration, outcomes / readouts.length)
      const { preparation } = readouts[place]
      return readerOf((x, y) => ownLlr(llr(x, y), preparation), calibration.threshold)
    })
  }
  if (source.kind === 'ideal') {
    const { logDensities, threshold } = buildIdealReadout(source.ideal).readout
    return [readerOf(logLikelihoodRatio(logDensities), threshold)]
  }
  return readouts.map(() => ({ llr: (x) => clamp(x, -MAX_LLR, MAX_LLR), reading: (x) => Number(x > 0) }))
}

/** Returns what decodes the shots from one number up to another. LLRs are found shot by shot, and never all held. */
export function measuredDecoder(
  experiment: Experiment,
  measured: Measured,
  decoder: ShotDecoder,
  counter: Counter
): (from: number, to: number) => void {
  const { circuit, readoutOf } = experiment
  const { readings, llrs } = decoder
  const finder = new EventFinder(circuit)
  const record = new Uint8Array(circuit.measurements)
  const sweep = measured.sweeps && new Uint8Array(circuit.sweepBits)
  const readers =
    measured.kind === 'records' ? readersOf(measured.source, experiment, measured.records.x.length) : []

  const read = (shot: number): void => {
    if (measured.kind === 'packed') return void unpackShot(measured.bits, shot, record)
    const { records, columns, source } = measured
    for (let at = 0; at < record.length; at++) {
      const index = shot * records.width + columns[at]
      if (readoutOf[at] < 0) {
        record[at] = source.kind === 'bits' && columns[at] >= 0 ? records.x[index] : circuit.reference[at]
        continue
      }
      const x = records.x[index]
      const y = records.y ? records.y[index] : 0
      const isThere = !Number.isNaN(x + y)
      const { llr, reading } = readers[readoutOf[at]]
      readings[at] = isThere ? reading(x, y) : MISSING
      llrs[at] = isThere ? llr(x, y) : 0
      record[at] = (readings[at] & 1) ^ Number(circuit.isInverted[at])
    }
  }

  return (from, to) => {
    for (let shot = from; shot < to; shot++) {
      read(shot)
      if (measured.sweeps && sweep) unpackShot(measured.sweeps, shot, sweep)
      const fired = finder.find(record, sweep)
      counter.add(shot, readings, fired, finder.observables, decoder.decode(fired))
    }
  }
}
