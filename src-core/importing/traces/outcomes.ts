import type { Traces } from '../../shots/traces'
import type { Column } from '../column'
import { formatOf, gatheredTraces } from './origins'

/** Remembers which row of which signal each outcome of some records came from, to give their traces in order. */
export class OutcomeOrigins {
  private readonly signals: Column[][] = []
  private readonly which: Int32Array
  private readonly rows: Uint32Array

  constructor(outcomes: number) {
    this.which = new Int32Array(outcomes).fill(-1)
    this.rows = new Uint32Array(outcomes)
  }

  /** A signal's outcomes are put one after another. */
  put(outcome: number, signal: Column[], row: number): void {
    if (this.signals.at(-1) !== signal) this.signals.push(signal)
    this.which[outcome] = this.signals.length - 1
    this.rows[outcome] = row
  }

  traces(): Traces | null {
    const { signals, which, rows } = this
    const format = formatOf(signals)
    const isPresent = (_: number, outcome: number): boolean => which[outcome] >= 0
    return format && gatheredTraces(format, signals, which.filter(isPresent), rows.filter(isPresent))
  }
}
